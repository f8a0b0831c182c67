// The few identities that hold for every float, signed zeros and infinities included.
#include <cmath>
#include <limits>

#include "codegen/opt/clean_up/simplifier.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Type;
using ir::Value;

using Single = std::numeric_limits<float>;
using Double = std::numeric_limits<double>;

// Whether it is a power of two, and neither it nor its reciprocal is subnormal.
bool has_exact_reciprocal(Type type, double divisor) {
  int exponent = 0;
  const int limit = 1 - (type == Type::F32 ? Single::min_exponent : Double::min_exponent);
  return std::abs(std::frexp(divisor, &exponent)) == 0.5 && std::abs(exponent - 1) <= limit;
}

Value float_constant_rule(Simplifier& with, const Term& term, double right) {
  switch (term.opcode) {
    case Opcode::FAdd: return right == 0 && std::signbit(right) ? term.a : Value();
    case Opcode::FSub: return right == 0 && !std::signbit(right) ? term.a : Value();
    case Opcode::FMul:
      if (right == 1) return term.a;
      if (right == -1) return with.unary(Opcode::FNeg, term.a);
      return right == 2 ? with.binary(Opcode::FAdd, term.a, term.a) : Value();
    case Opcode::FDiv:
      if (!has_exact_reciprocal(term.type, right)) return {};
      return with.binary(Opcode::FMul, term.a, with.real(term.type, 1 / right));
    default: return {};
  }
}

Value negated_operand_rule(Simplifier& with, const Term& term) {
  const Term right = with.term(term.b);
  if (right.opcode != Opcode::FNeg) return {};
  if (term.opcode == Opcode::FAdd) return with.binary(Opcode::FSub, term.a, right.a);
  if (term.opcode == Opcode::FSub) return with.binary(Opcode::FAdd, term.a, right.a);
  return {};
}

// An operation that undoes the one before it.
Value round_trip_rule(Simplifier& with, const Term& term) {
  const Term inner = with.term(term.a);
  if (term.opcode == Opcode::FloatToInt) {
    const int digits = inner.type == Type::F32 ? Single::digits : Double::digits;
    const bool was_exact = inner.opcode == Opcode::IntToFloat &&
                           with.bits(inner.a).unsigned_maximum() <= low_bits(digits);
    return was_exact ? inner.a : Value();
  }
  if (inner.opcode != term.opcode || with.type_of(inner.a) != term.type) return {};
  switch (term.opcode) {
    case Opcode::FNeg: return inner.a;
    case Opcode::FloatResize: return term.type == Type::F32 ? inner.a : Value();
    case Opcode::Bitcast:
      return inner.type == Type::F32 ? with.extend(inner.a, ir::Width::U32) : inner.a;
    default: return {};
  }
}

}  // namespace

Value simplify_float(Simplifier& with, const Term& term) {
  if (!term.b) return round_trip_rule(with, term);
  if (const auto bits = with.constant(term.b)) {
    return float_constant_rule(with, term, float_value(term.type, *bits));
  }
  return negated_operand_rule(with, term);
}

}  // namespace codegen::opt
