// The words of the IR's text form, shared by the printer and the parser.
#pragma once

#include <array>
#include <string_view>

#include "codegen/ir/function.hpp"

namespace codegen::ir {

inline constexpr std::array<std::string_view, 8> kTypeNames{"void", "int",   "f32",   "f64",
                                                            "ref",  "i64x2", "f32x4", "f64x2"};
inline constexpr std::array<std::string_view, 7> kWidthNames{"full", "i8",  "u8", "i16",
                                                             "u16",  "i32", "u32"};
inline constexpr std::array<std::string_view, 10> kConditionNames{"eq", "ne",  "lt",  "le",  "gt",
                                                                  "ge", "ult", "ule", "ugt", "uge"};

constexpr std::string_view name_of(Type type) {
  return kTypeNames[static_cast<size_t>(type)];
}
constexpr std::string_view name_of(Width width) {
  return kWidthNames[static_cast<size_t>(width)];
}
constexpr std::string_view name_of(Condition condition) {
  return kConditionNames[static_cast<size_t>(condition)];
}

// May be part of a name that is written without quotes.
constexpr bool is_name_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' ||
         c == '.';
}

// Whether the text gives the result's type, which otherwise follows from the opcode and operands.
constexpr bool spells_type(Opcode opcode) {
  return opcode == Opcode::IntToFloat || opcode == Opcode::FloatResize ||
         opcode == Opcode::Bitcast || opcode == Opcode::Splat || opcode == Opcode::GetVariable;
}

}  // namespace codegen::ir
