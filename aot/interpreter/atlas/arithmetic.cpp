// Integers are worked on at 64 bits and then cut to their width; floats at their own precision.
// An operation of one operand sees that operand as both `a` and `b`.

#include "aot/interpreter/atlas/arithmetic.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

#include "aot/interpreter/atlas/operands.hpp"
#include "aot/interpreter/atlas/printing.hpp"

namespace aot::interpreter::atlas {
namespace {

using aot::atlas::Operation;

template <class T>
Value compare(Operation operation, const T& a, const T& b) {
  switch (operation) {
    case Operation::Equal: return make_bool(a == b);
    case Operation::NotEqual: return make_bool(a != b);
    case Operation::Less: return make_bool(a < b);
    case Operation::LessOrEqual: return make_bool(a <= b);
    case Operation::Greater: return make_bool(a > b);
    case Operation::GreaterOrEqual: return make_bool(a >= b);
    default: throw std::logic_error("an operation at a type that it does not take");
  }
}

Trap division_by_zero(const Value& dividend) {
  return Trap(TrapKind::DivisionByZero, trap_details(dividend) + " divided by 0");
}

template <class Integer>
void check_division(Kind type, Integer dividend, Integer divisor) {
  const Value typed_dividend = make_integer(type, dividend);
  if (divisor == 0) throw division_by_zero(typed_dividend);
  const Value minimum = make_integer(type, uint64_t{1} << (bit_width(type) - 1));
  if (is_signed(type) && typed_dividend.bits == minimum.bits && divisor == Integer(-1)) {
    throw Trap(TrapKind::IntegerOverflow, fmt::format("{} divided by -1", dividend));
  }
}

// `Integer` is int64_t or uint64_t, as the type is signed or not.
template <class Integer>
Value calculate_integer(Operation operation, Kind type, Operands operands) {
  const uint64_t a = make_integer(type, read_bits(operands.front())).bits;
  const uint64_t b = make_integer(type, read_bits(operands.back())).bits;
  const auto left = static_cast<Integer>(a);
  const auto right = static_cast<Integer>(b);
  const uint64_t shift = b % bit_width(type);
  switch (operation) {
    case Operation::Add: return make_integer(type, a + b);
    case Operation::Subtract: return make_integer(type, a - b);
    case Operation::Multiply: return make_integer(type, a * b);
    case Operation::Divide:
      check_division(type, left, right);
      return make_integer(type, left / right);
    case Operation::Modulo:
      check_division(type, left, right);
      return make_integer(type, left % right);
    case Operation::And: return make_integer(type, a & b);
    case Operation::Or: return make_integer(type, a | b);
    case Operation::Xor: return make_integer(type, a ^ b);
    case Operation::ShiftLeft: return make_integer(type, a << shift);
    case Operation::ShiftRight: return make_integer(type, left >> shift);
    case Operation::Negate: return make_integer(type, 0 - a);
    case Operation::Increment: return make_integer(type, a + 1);
    case Operation::Decrement: return make_integer(type, a - 1);
    case Operation::Not: return make_integer(type, ~a);
    default: return compare(operation, left, right);
  }
}

template <class Float>
Value calculate_float(Operation operation, Float (*read)(const Value&), Operands operands) {
  const Float a = read(operands.front());
  const Float b = read(operands.back());
  switch (operation) {
    case Operation::Add: return make_float(a + b);
    case Operation::Subtract: return make_float(a - b);
    case Operation::Multiply: return make_float(a * b);
    case Operation::Divide:
      if (b == 0) throw division_by_zero(make_float(a));
      return make_float(a / b);
    case Operation::Modulo: return make_float(std::fmod(a, b));
    case Operation::Negate: return make_float(-a);
    case Operation::Increment: return make_float(a + 1);
    case Operation::Decrement: return make_float(a - 1);
    default: return compare(operation, a, b);
  }
}

Value calculate_bool(Operation operation, Operands operands) {
  const bool a = read_bits(operands.front()) != 0;
  const bool b = read_bits(operands.back()) != 0;
  switch (operation) {
    case Operation::And: return make_bool(a && b);
    case Operation::Or: return make_bool(a || b);
    case Operation::Xor: return make_bool(a != b);
    case Operation::Not: return make_bool(!a);
    default: return compare(operation, a, b);
  }
}

Value calculate_string(Operation operation, Operands operands, Heap& heap) {
  const std::u32string& a = read_text(operands.front());
  const std::u32string& b = read_text(operands.back());
  return operation == Operation::Add ? heap.make_string(a + b) : compare(operation, a, b);
}

}  // namespace

Value calculate(Operation operation, Kind type, Operands operands, Heap& heap) {
  switch (type) {
    case Kind::Unit: return make_bool(operation == Operation::Equal);
    case Kind::Float32: return calculate_float(operation, read_float32, operands);
    case Kind::Float64: return calculate_float(operation, read_float64, operands);
    case Kind::Bool: return calculate_bool(operation, operands);
    case Kind::Char: return calculate_integer<uint64_t>(operation, Kind::UInt64, operands);
    case Kind::String: return calculate_string(operation, operands, heap);
    default:
      return is_signed(type) ? calculate_integer<int64_t>(operation, type, operands)
                             : calculate_integer<uint64_t>(operation, type, operands);
  }
}

}  // namespace aot::interpreter::atlas
