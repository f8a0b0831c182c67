// The command line of atlas-aot.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "aot/driver/compiler.hpp"
#include "aot/driver/linker.hpp"

namespace aot::driver {

enum class Action : uint8_t { Emit, Check, Run, CrossCheck, Help, Version, PrintRuntimeFolder };

// What --emit can name.
struct Product {
  std::string_view name;
  Form form;
  bool is_linked = false;
  std::string_view extension{};  // Of the default output. Text has none, and goes to stdout.

  bool is_text() const { return !is_linked && extension.empty(); }
};

inline constexpr Product kExecutable{"exe", Form::Object, true};

struct Options {
  Action action = Action::Emit;
  std::string input;
  std::vector<std::string> externs;
  Product product = kExecutable;
  std::optional<std::string> output;
  CompileOptions compile;
  LinkOptions link;
  bool time_passes = false;
};

// The arguments do not include the program's name. Throws support::UsageError.
Options parse_options(const std::vector<std::string>& arguments);

std::string help_text();

}  // namespace aot::driver
