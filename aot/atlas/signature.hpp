// What an instruction or an extern takes from the operand stack, and what it leaves there.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "aot/atlas/kinds.hpp"

namespace aot::atlas {

// What an operand must be. For String, Array and Struct, a chain of references to one will do.
enum class Need : uint8_t { Any, Number, String, Array, Struct, Reference, Function, ExternPtr };

// Whether a value of this kind is sure to trap with `type mismatch`.
bool is_mismatch(Need need, Kind kind);
// `a number`, `an array`.
std::string_view describe(Need need);
// What an operand that is read at this type must be.
Need need_for(Kind type);

struct Signature {
  constexpr Signature(std::initializer_list<Need> needs, std::optional<Kind> result_kind)
      : result(result_kind) {
    for (const Need need : needs) operands.at(arity++) = need;
  }

  uint8_t arity = 0;
  std::array<Need, 3> operands{};  // Bottom of the stack first.
  std::optional<Kind> result;      // Absent if there is none, or it depends on the operands.
};

}  // namespace aot::atlas
