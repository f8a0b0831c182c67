#include "codegen/opt/analysis/fold.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <iterator>

namespace codegen::opt {
namespace {

using ir::Condition;
using ir::Opcode;
using ir::Type;

struct IntegerLaws {
  Opcode opcode;
  int64_t neutral_operand;
  bool is_associative;
};

constexpr IntegerLaws kIntegerLaws[] = {
    {Opcode::Add, 0, true},   {Opcode::Sub, 0, false},  {Opcode::Mul, 1, true},
    {Opcode::And, -1, true},  {Opcode::Or, 0, true},    {Opcode::Xor, 0, true},
    {Opcode::Shl, 0, false},  {Opcode::LShr, 0, false}, {Opcode::AShr, 0, false},
    {Opcode::SDiv, 1, false}, {Opcode::UDiv, 1, false},
};

template <typename Number>
int64_t rounded_bits(Type type, Number value) {
  if (type == Type::F64) return std::bit_cast<int64_t>(static_cast<double>(value));
  return std::bit_cast<uint32_t>(static_cast<float>(value));
}

template <typename Number>
bool holds_for(Condition condition, Number a, Number b) {
  switch (condition) {
    case Condition::Equal: return a == b;
    case Condition::NotEqual: return a != b;
    case Condition::Less:
    case Condition::Below: return a < b;
    case Condition::LessOrEqual:
    case Condition::BelowOrEqual: return a <= b;
    case Condition::Greater:
    case Condition::Above: return a > b;
    default: return a >= b;
  }
}

// A double has more than twice the digits of a float, so for these operations rounding first to the
// one and then to the other is the same as rounding once.
std::optional<int64_t> fold_floats(Opcode opcode, Type result, double a, double b) {
  switch (opcode) {
    case Opcode::FAdd: return rounded_bits(result, a + b);
    case Opcode::FSub: return rounded_bits(result, a - b);
    case Opcode::FMul: return rounded_bits(result, a * b);
    case Opcode::FDiv: return rounded_bits(result, a / b);
    case Opcode::Sqrt: return rounded_bits(result, std::sqrt(a));
    case Opcode::FloatResize: return rounded_bits(result, a);
    case Opcode::FloatToInt: return std::abs(a) < 0x1p63 ? static_cast<int64_t>(a) : INT64_MIN;
    default: return std::nullopt;
  }
}

}  // namespace

std::optional<int64_t> neutral_operand(Opcode opcode) {
  const auto* row = std::ranges::find(kIntegerLaws, opcode, &IntegerLaws::opcode);
  return row == std::end(kIntegerLaws) ? std::nullopt : std::optional(row->neutral_operand);
}

bool is_associative(Opcode opcode) {
  const auto* row = std::ranges::find(kIntegerLaws, opcode, &IntegerLaws::opcode);
  return row != std::end(kIntegerLaws) && row->is_associative;
}

double float_value(Type type, int64_t bits) {
  if (type == Type::F64) return std::bit_cast<double>(bits);
  return std::bit_cast<float>(static_cast<uint32_t>(bits));
}

bool fold_comparison(Condition condition, Type type, int64_t a, int64_t b) {
  if (is_float(type)) return holds_for(condition, float_value(type, a), float_value(type, b));
  return is_unsigned(condition) ? holds_for<uint64_t>(condition, a, b) : holds_for(condition, a, b);
}

std::optional<int64_t> fold_integers(Opcode opcode, int64_t a, int64_t b) {
  const auto ua = static_cast<uint64_t>(a);
  const auto ub = static_cast<uint64_t>(b);
  const bool divides_signed = b != 0 && (a != INT64_MIN || b != -1);
  switch (opcode) {
    case Opcode::Add: return ua + ub;
    case Opcode::Sub: return ua - ub;
    case Opcode::Mul: return ua * ub;
    case Opcode::SMulHigh: return static_cast<int64_t>(__int128_t{a} * b >> 64);
    case Opcode::UMulHigh: return static_cast<int64_t>(__uint128_t{ua} * ub >> 64);
    case Opcode::SDiv: return divides_signed ? std::optional(a / b) : std::nullopt;
    case Opcode::SRem: return divides_signed ? std::optional(a % b) : std::nullopt;
    case Opcode::UDiv: return b != 0 ? std::optional<int64_t>(ua / ub) : std::nullopt;
    case Opcode::URem: return b != 0 ? std::optional<int64_t>(ua % ub) : std::nullopt;
    case Opcode::And: return a & b;
    case Opcode::Or: return a | b;
    case Opcode::Xor: return a ^ b;
    case Opcode::Shl: return ua << (b & 63);
    case Opcode::LShr: return ua >> (b & 63);
    case Opcode::AShr: return a >> (b & 63);
    default: return std::nullopt;
  }
}

std::optional<int64_t> fold(const Term& operation, Type operand_type, int64_t a, int64_t b) {
  const Type type = operation.type;
  if (is_vector(type)) return std::nullopt;
  switch (operation.opcode) {
    case Opcode::Compare: return fold_comparison(operation.condition, operand_type, a, b);
    case Opcode::Extend: return ir::extend(a, operation.width);
    case Opcode::IntToFloat: return rounded_bits(type, a);
    case Opcode::Bitcast: return type == Type::F32 ? ir::extend(a, ir::Width::U32) : a;
    case Opcode::FNeg: return a ^ rounded_bits(type, -0.0);
    default: break;
  }
  if (!is_float(operand_type)) return fold_integers(operation.opcode, a, b);
  return fold_floats(operation.opcode, type, float_value(operand_type, a),
                     float_value(operand_type, b));
}

}  // namespace codegen::opt
