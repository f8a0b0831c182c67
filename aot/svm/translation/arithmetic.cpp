// Integers are widened to 64 bits where their sign matters, and results are cut to size again.

#include "aot/svm/translation/arithmetic.hpp"

#include <algorithm>
#include <stdexcept>
#include <vector>

namespace aot::svm {
namespace {

using ir::Condition;

template <typename Choice>
struct ByType {
  Opcode opcode;
  Choice for_unsigned;
  Choice for_signed = for_unsigned;
  Choice for_float = for_signed;
};

constexpr ByType<ir::Opcode> kOperations[] = {
    {Opcode::Add, ir::Opcode::Add, ir::Opcode::Add, ir::Opcode::FAdd},
    {Opcode::Subtract, ir::Opcode::Sub, ir::Opcode::Sub, ir::Opcode::FSub},
    {Opcode::Multiply, ir::Opcode::Mul, ir::Opcode::Mul, ir::Opcode::FMul},
    {Opcode::Divide, ir::Opcode::UDiv, ir::Opcode::SDiv, ir::Opcode::FDiv},
    {Opcode::Modulo, ir::Opcode::URem, ir::Opcode::SRem},
    {Opcode::And, ir::Opcode::And},
    {Opcode::Or, ir::Opcode::Or},
    {Opcode::Xor, ir::Opcode::Xor},
    {Opcode::ShiftLeft, ir::Opcode::Shl},
    {Opcode::ShiftRight, ir::Opcode::LShr, ir::Opcode::AShr},
};

constexpr ByType<Condition> kConditions[] = {
    {Opcode::Equal, Condition::Equal},
    {Opcode::NotEqual, Condition::NotEqual},
    {Opcode::Greater, Condition::Above, Condition::Greater},
    {Opcode::GreaterOrEqual, Condition::AboveOrEqual, Condition::GreaterOrEqual},
    {Opcode::Less, Condition::Below, Condition::Less},
    {Opcode::LessOrEqual, Condition::BelowOrEqual, Condition::LessOrEqual},
};

template <typename Choice, size_t kRows>
Choice choose(const ByType<Choice> (&table)[kRows], Opcode opcode, Type type) {
  const auto* row = std::ranges::find(table, opcode, &ByType<Choice>::opcode);
  if (row == std::end(table)) throw std::logic_error("an SVM operation has no translation");
  return is_float(type) ? row->for_float : is_signed(type) ? row->for_signed : row->for_unsigned;
}

// The number that the bits stand for.
ir::Value meaning(Emitter& out, Type type, ir::Value bits) {
  if (type == Type::Bool) return out.compare(Condition::NotEqual, bits, 0);
  return is_signed(type) ? out.extend(bits, width_of_size(size_of(type), true)) : bits;
}

void check_division(Emitter& out, Type type, ir::Value dividend, ir::Value divisor) {
  out.require(out.compare(Condition::NotEqual, divisor, 0), Fault::DivisionByZero);
  if (!is_signed(type)) return;
  const int64_t least = INT64_MIN >> (64 - 8 * size_of(type));
  const ir::Value is_not_least = out.compare(Condition::NotEqual, dividend, least);
  const ir::Value is_not_minus_one = out.compare(Condition::NotEqual, divisor, -1);
  out.require(out.binary(ir::Opcode::Or, is_not_least, is_not_minus_one), Fault::DivisionOverflow);
}

ir::Value integer_power(Emitter& out, Type type, ir::Value base, ir::Value exponent) {
  if (type == Type::Usize) exponent = out.extend(exponent, ir::Width::U32);
  out.require(out.compare(Condition::BelowOrEqual, exponent, int64_t{UINT32_MAX}),
              Fault::ExponentOutOfRange);
  return out.call_runtime(rt::kPower, {base, exponent}).front();
}

ir::Value integer_operation(Emitter& out, Opcode opcode, Type type, ir::Value a, ir::Value b) {
  if (opcode == Opcode::Power) return integer_power(out, type, a, b);
  if (opcode == Opcode::Divide || opcode == Opcode::Modulo) check_division(out, type, a, b);
  if (opcode == Opcode::ShiftLeft || opcode == Opcode::ShiftRight) {
    b = out.binary(ir::Opcode::And, b, 8 * size_of(type) - 1);
  }
  return out.binary(choose(kOperations, opcode, type), a, b);
}

// A remainder is exact, so one function serves both widths.
ir::Value float_remainder(Emitter& out, ir::Value a, ir::Value b) {
  const auto resized = [&](ir::Type type, ir::Value value) {
    return out.type_of(value) == type ? value : out.convert(ir::Opcode::FloatResize, type, value);
  };
  const std::vector<ir::Value> operands{resized(ir::Type::F64, a), resized(ir::Type::F64, b)};
  return resized(out.type_of(a), out.call_runtime(rt::kRemainder, operands).front());
}

ir::Value float_operation(Emitter& out, Opcode opcode, Type type, ir::Value a, ir::Value b) {
  if (opcode == Opcode::Modulo) return float_remainder(out, a, b);
  if (opcode != Opcode::Power) return out.binary(choose(kOperations, opcode, type), a, b);
  return out.call_runtime(type == Type::F32 ? rt::kPowerF32 : rt::kPowerF64, {a, b}).front();
}

}  // namespace

ir::Value emit_unary(Emitter& out, Opcode opcode, Type type, ir::Value operand) {
  if (opcode == Opcode::Not) {
    if (type == Type::Bool) return out.compare(Condition::Equal, operand, 0);
    return out.binary(ir::Opcode::Xor, operand, ir::extend(-1, width_of_size(size_of(type))));
  }
  if (opcode == Opcode::Negate) {
    return is_float(type) ? out.unary(ir::Opcode::FNeg, operand)
                          : emit_binary(out, Opcode::Subtract, type, out.integer(0), operand);
  }
  const ir::Value one = is_float(type) ? out.real(out.type_of(operand), 1) : out.integer(1);
  return emit_binary(out, opcode == Opcode::Increment ? Opcode::Add : Opcode::Subtract, type,
                     operand, one);
}

ir::Value emit_binary(Emitter& out, Opcode opcode, Type type, ir::Value a, ir::Value b) {
  if (is_float(type)) return float_operation(out, opcode, type, a, b);
  a = meaning(out, type, a);
  b = meaning(out, type, b);
  return out.extend(integer_operation(out, opcode, type, a, b), width_of_size(size_of(type)));
}

ir::Value emit_comparison(Emitter& out, Opcode opcode, Type type, ir::Value a, ir::Value b) {
  a = meaning(out, type, a);
  b = meaning(out, type, b);
  return out.compare(choose(kConditions, opcode, type), a, b);
}

}  // namespace aot::svm
