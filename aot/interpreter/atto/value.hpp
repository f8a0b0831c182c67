// The values of interpreted Atto programs.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include "aot/atto/program.hpp"

namespace aot::interpreter::atto {

struct Snapshot;

using Null = std::monostate;
using Text = std::shared_ptr<const std::string>;
using Reference = std::shared_ptr<Snapshot>;
using aot::atto::Function;
struct Error {
  std::string_view text;
};

using Value = std::variant<Null, long double, Text, bool, Function, Reference, Error>;

// A variable, and the value that it had when the reference was made.
struct Snapshot {
  Snapshot(uint32_t variable, Value value) : variable(variable), value(std::move(value)) {}
  ~Snapshot();

  uint32_t variable;
  Value value;
};

Value value_of(const aot::atto::Constant& constant);
bool is_true(const Value& value);

// As PRINT and DUMPSTACK show it.
std::string printed(const Value& value);
std::string dumped(const Value& value);

}  // namespace aot::interpreter::atto
