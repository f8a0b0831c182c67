// From a verified program to an object file, in memory.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "aot/driver/source_program.hpp"
#include "aot/driver/stopwatch.hpp"
#include "codegen/opt/pipeline.hpp"

namespace aot::driver {

enum class Form : uint8_t { Listing, Binary, Ir, Dot, Explanation, Assembly, Object };

struct CompileOptions {
  codegen::opt::Level level = codegen::opt::Level::O2;
  bool debug_info = false;
  std::string source_folder{};  // Where the debug information says that the listing is.
  bool check_heap = false;
  bool check_ir = false;                   // After every pass; also proves register allocation.
  std::vector<std::string> print_after{};  // From printable_stages(). The IR goes to stderr.
};

std::string compile(SourceProgram& source, Form form, const CompileOptions& options,
                    Stopwatch& stopwatch);

// The passes, after `translate`, and `all`.
std::vector<std::string_view> printable_stages();

// `atlas-aot 1.2.3`
std::string_view name_and_version();

}  // namespace aot::driver
