#include "aot/interpreter/atlas/operands.hpp"

#include <fmt/core.h>

#include <bit>

#include "aot/atlas/kinds.hpp"
#include "aot/interpreter/atlas/printing.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace aot::interpreter::atlas {
namespace {

template <class Float, class Bits>
Float read_float(const Value& value) {
  const uint64_t bits = read_bits(value);
  switch (value.kind) {
    case Kind::Whole: return static_cast<Float>(bits);
    case Kind::NegativeWhole: return static_cast<Float>(static_cast<int64_t>(bits));
    case Kind::Float32: return std::bit_cast<float>(static_cast<uint32_t>(bits));
    case Kind::Float64: return static_cast<Float>(std::bit_cast<double>(bits));
    default: return std::bit_cast<Float>(static_cast<Bits>(bits));
  }
}

Trap wrong_operand(TrapKind kind, std::string_view expected, const Value& found) {
  return Trap(kind, fmt::format("expected {}, found {}", expected, trap_details(found)));
}

Object& expect_heap_kind(const Value& value, Kind kind) {
  if (value.kind == kind) return *value.object;
  throw wrong_operand(value.kind == Kind::Unit ? TrapKind::NullReference : TrapKind::TypeMismatch,
                      aot::atlas::describe(kind), value);
}

}  // namespace

Trap type_mismatch(Kind expected, const Value& found) {
  return wrong_operand(TrapKind::TypeMismatch, aot::atlas::describe(expected), found);
}

uint64_t read_bits(const Value& value) {
  if (!is_number(value.kind)) throw wrong_operand(TrapKind::TypeMismatch, "a number", value);
  return value.bits;
}

int64_t read_int64(const Value& value) {
  return static_cast<int64_t>(read_bits(value));
}

float read_float32(const Value& value) {
  return read_float<float, uint32_t>(value);
}

double read_float64(const Value& value) {
  return read_float<double, uint64_t>(value);
}

char32_t read_code_point(const Value& value) {
  const uint64_t bits = read_bits(value);
  if (!runtime::text::is_scalar_value(bits)) {
    throw Trap(TrapKind::InvalidCast, fmt::format("{} to char", trap_details(value)));
  }
  return static_cast<char32_t>(bits);
}

// Floyd's method: a second walker at half the speed is overtaken only in a loop.
std::optional<Value> end_of_chain(const Value& value) {
  const Value* ahead = &value;
  const Value* behind = &value;
  for (bool both_move = false; ahead->kind == Kind::Reference; both_move = !both_move) {
    ahead = &read_reference(*ahead);
    if (both_move) behind = &read_reference(*behind);
    if (ahead == behind) return std::nullopt;
  }
  return *ahead;
}

Value follow(const Value& value) {
  if (const std::optional<Value> end = end_of_chain(value)) return *end;
  throw Trap(TrapKind::TypeMismatch, "a chain of references has no end");
}

Object& read_object(const Value& value, Kind kind) {
  return expect_heap_kind(follow(value), kind);
}

const std::u32string& read_text(const Value& value) {
  return read_object(value, Kind::String).text;
}

Value& read_reference(const Value& value) {
  return expect_heap_kind(value, Kind::Reference).cells[value.bits];
}

uint64_t checked_index(uint64_t index, uint64_t length) {
  if (index < length) return index;
  // An index of 2^63 or more came from a negative number.
  throw Trap(TrapKind::IndexOutOfBounds,
             fmt::format("index {}, length {}", static_cast<int64_t>(index), length));
}

Value locate_element(const Value& index, const Value& array) {
  Object& object = read_object(array, Kind::Array);
  return make_reference(object, checked_index(read_bits(index), object.cells.size()));
}

Value locate_field(const Value& structure, uint64_t field) {
  Object& object = read_object(structure, Kind::Struct);
  if (field >= object.cells.size()) {
    throw Trap(TrapKind::IndexOutOfBounds,
               fmt::format("field {} of {}", field, object.cells.size()));
  }
  return make_reference(object, field);
}

}  // namespace aot::interpreter::atlas
