// Narrow integers are held extended to 64 bits, worked on at that width, and cut back afterwards.
#include "aot/atlas/translation/arithmetic.hpp"

#include <algorithm>
#include <optional>

namespace aot::atlas {
namespace {

using ir::Condition;
using ir::Opcode;
using ir::Value;

// The IR opcode or condition that an operation becomes.
template <typename T>
struct Lowering {
  Operation operation;
  T for_signed;
  T for_unsigned;
  T for_float{};  // The opcode table allows no floats where this is left out.
};

// A float's remainder is a call.
constexpr Lowering<Opcode> kBinaryOpcodes[] = {
    {Operation::Add, Opcode::Add, Opcode::Add, Opcode::FAdd},
    {Operation::Subtract, Opcode::Sub, Opcode::Sub, Opcode::FSub},
    {Operation::Multiply, Opcode::Mul, Opcode::Mul, Opcode::FMul},
    {Operation::Divide, Opcode::SDiv, Opcode::UDiv, Opcode::FDiv},
    {Operation::Modulo, Opcode::SRem, Opcode::URem},
    {Operation::And, Opcode::And, Opcode::And},
    {Operation::Or, Opcode::Or, Opcode::Or},
    {Operation::Xor, Opcode::Xor, Opcode::Xor},
    {Operation::ShiftLeft, Opcode::Shl, Opcode::Shl},
    {Operation::ShiftRight, Opcode::AShr, Opcode::LShr},
};

constexpr Lowering<Condition> kConditions[] = {
    {Operation::Equal, Condition::Equal, Condition::Equal, Condition::Equal},
    {Operation::NotEqual, Condition::NotEqual, Condition::NotEqual, Condition::NotEqual},
    {Operation::Less, Condition::Less, Condition::Below, Condition::Less},
    {Operation::LessOrEqual, Condition::LessOrEqual, Condition::BelowOrEqual,
     Condition::LessOrEqual},
    {Operation::Greater, Condition::Greater, Condition::Above, Condition::Greater},
    {Operation::GreaterOrEqual, Condition::GreaterOrEqual, Condition::AboveOrEqual,
     Condition::GreaterOrEqual},
};

template <typename T, size_t kRows>
T lower(const Lowering<T> (&table)[kRows], Operation operation, Kind type) {
  const Lowering<T>& row = *std::ranges::find(table, operation, &Lowering<T>::operation);
  if (is_float(type)) return row.for_float;
  return is_signed(type) ? row.for_signed : row.for_unsigned;
}

void check_division(Emitter& out, Kind type, Value dividend, Value divisor) {
  const std::optional<int64_t> known = out.function().constant_bits(divisor);
  if (known > 0 && is_integer(type)) return;
  out.require(out.compare(Condition::NotEqual, divisor, 0), rt::kTrapDivisionByZero,
              {out.reinterpret(dividend, ir::Type::Int), out.tag(type)});
  if (!is_signed(type)) return;
  const int64_t minimum = int64_t{-1} << (bit_width(type) - 1);
  const Value dividend_is_safe = out.compare(Condition::NotEqual, dividend, minimum);
  const Value divisor_is_safe = out.compare(Condition::NotEqual, divisor, -1);
  out.require(out.binary(Opcode::Or, divisor_is_safe, dividend_is_safe), rt::kTrapOverflow,
              {dividend, divisor});
}

// The remainder is exact, so a float32's may be worked out in doubles.
Value float_remainder(Emitter& out, Kind type, Value dividend, Value divisor) {
  if (type == Kind::Float64) return out.call_runtime(rt::kFmod, {dividend, divisor});
  const auto widen = [&](Value x) { return out.convert(Opcode::FloatResize, ir::Type::F64, x); };
  return out.convert(Opcode::FloatResize, ir::Type::F32,
                     out.call_runtime(rt::kFmod, {widen(dividend), widen(divisor)}));
}

Value binary_operation(Emitter& out, Operation operation, Kind type, Value left, Value right) {
  if (operation == Operation::Modulo && is_float(type)) {
    return float_remainder(out, type, left, right);
  }
  if (operation == Operation::Divide || operation == Operation::Modulo) {
    check_division(out, type, left, right);
  }
  const bool is_shift = operation == Operation::ShiftLeft || operation == Operation::ShiftRight;
  if (is_shift && bit_width(type) < 64) right = out.binary(Opcode::And, right, bit_width(type) - 1);
  return out.binary(lower(kBinaryOpcodes, operation, type), left, right);
}

Value unary_operation(Emitter& out, Operation operation, Kind type, Value operand) {
  if (operation == Operation::Not) {
    return out.binary(Opcode::Xor, operand, type == Kind::Bool ? 1 : -1);
  }
  if (operation == Operation::Negate) {
    return is_float(type) ? out.unary(Opcode::FNeg, operand)
                          : out.binary(Opcode::Sub, out.integer(0), operand);
  }
  const Value one = is_float(type) ? out.real(bits_type_of(type), 1) : out.integer(1);
  return binary_operation(out,
                          operation == Operation::Increment ? Operation::Add : Operation::Subtract,
                          type, operand, one);
}

}  // namespace

Operand emit_arithmetic(Emitter& out, Operation operation, Kind type, std::span<const Operand> in) {
  if (type == Kind::String) {
    return out.object(type, out.call_runtime(rt::kConcatenate, {in[0].object, in[1].object}));
  }
  const Value result = in.size() == 1
                           ? unary_operation(out, operation, type, in[0].bits)
                           : binary_operation(out, operation, type, in[0].bits, in[1].bits);
  return out.scalar(type, is_integer(type) ? out.extend(result, width_of(type)) : result);
}

Operand emit_comparison(Emitter& out, Operation operation, Kind type, std::span<const Operand> in) {
  if (type == Kind::Unit) {
    return out.scalar(Kind::Bool, out.integer(operation == Operation::Equal ? 1 : 0));
  }
  if (type == Kind::String) {
    const Value order = out.call_runtime(rt::kCompareStrings, {in[0].object, in[1].object});
    return out.scalar(Kind::Bool,
                      out.compare(lower(kConditions, operation, Kind::Int64), order, 0));
  }
  return out.scalar(Kind::Bool,
                    out.compare(lower(kConditions, operation, type), in[0].bits, in[1].bits));
}

}  // namespace aot::atlas
