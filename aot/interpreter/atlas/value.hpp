// Values as the interpreter holds them: each one carries its kind.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "aot/atlas/kinds.hpp"
#include "aot/atlas/program.hpp"

namespace aot::interpreter::atlas {

using aot::atlas::bit_width;
using aot::atlas::is_float;
using aot::atlas::is_number;
using aot::atlas::is_signed;
using aot::atlas::Kind;
using aot::atlas::kind_name;

struct Object;

struct Value {
  Kind kind = Kind::Unit;
  uint64_t bits = 0;         // A scalar's, as in runtime::Scalar; or the cell that is referred to.
  Object* object = nullptr;  // A string, array or struct; or the owner of that cell.
};

// An instruction's operands, bottom of the stack first.
using Operands = std::span<const Value>;

// A string has text. An array, a struct, and a slot whose address was taken have cells.
struct Object {
  std::vector<Value> cells{};
  std::u32string text{};
  uint64_t utf8_size = 0;
  bool is_marked = false;
  bool is_being_printed = false;
};

inline bool has_signed_bits(const Value& value) {
  return is_signed(value.kind) || value.kind == Kind::NegativeWhole;
}

// Keeps as many of the low bits as the type has.
inline Value make_integer(Kind type, uint64_t bits) {
  return {type, aot::atlas::wrap_to(type, bits)};
}

inline Value make_int64(int64_t number) {
  return {Kind::Int64, static_cast<uint64_t>(number)};
}

inline Value make_float(float number) {
  return {Kind::Float32, std::bit_cast<uint32_t>(number)};
}

inline Value make_float(double number) {
  return {Kind::Float64, std::bit_cast<uint64_t>(number)};
}

inline Value make_bool(bool truth) {
  return {Kind::Bool, truth ? 1U : 0U};
}

inline Value make_reference(Object& owner, uint64_t cell) {
  return {Kind::Reference, cell, &owner};
}

}  // namespace aot::interpreter::atlas
