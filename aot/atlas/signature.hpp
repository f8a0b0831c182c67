// What an instruction or an extern takes from the operand stack, and what it leaves there.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>

#include "aot/atlas/kinds.hpp"

namespace aot::atlas {

// The type of an operand that is taken as it is.
inline constexpr Kind kAnyValue = Kind::Unit;

struct Signature {
  constexpr Signature(std::initializer_list<Kind> types, std::optional<Kind> result_kind)
      : result(result_kind) {
    for (const Kind type : types) operands.at(arity++) = type;
  }

  uint8_t arity = 0;
  // The types that they are read at, bottom of the stack first. Any number can be read at a number
  // type, and a chain of references will do for the string, array or struct at its end.
  std::array<Kind, 3> operands{};
  std::optional<Kind> result;  // Absent if there is none, or it depends on the operands.
};

// Whether reading a value of this kind at this type is sure to trap with `type mismatch`.
bool is_mismatch(Kind type, Kind kind);
// What can be read at this type: `a number`, `an array`.
std::string describe_expected(Kind type);

}  // namespace aot::atlas
