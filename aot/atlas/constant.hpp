#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "runtime-lib/abi.hpp"

namespace aot::atlas {

using runtime::Kind;

// An entry of the constant pool. A list has the kind Array.
struct Constant {
  Kind kind = Kind::Unit;
  uint64_t bits = 0;                 // Of a scalar, as in runtime::Scalar.
  std::string text{};                // Of a string: valid UTF-8.
  std::vector<Constant> elements{};  // Of a list.

  bool operator==(const Constant&) const = default;
};

}  // namespace aot::atlas
