// Identities of wrapping integer arithmetic. In canonical form a constant is added rather than
// subtracted, and a multiplication by a power of two is a shift.
#include <bit>
#include <optional>
#include <utility>

#include "codegen/opt/clean_up/simplifier.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

// x op neutral = x, and (x op c) op d = x op (c op d).
Value combine_constants(Simplifier& with, const Term& term, int64_t right) {
  if (right == neutral_operand(term.opcode)) return term.a;
  const auto inner = with.match(term.a, term.opcode);
  if (!inner || !is_associative(term.opcode)) return {};
  return with.binary(term.opcode, inner->value,
                     with.binary(term.opcode, with.integer(inner->constant), right));
}

Value negation_of(const Simplifier& with, Value value) {
  const Term term = with.term(value);
  return term.opcode == Opcode::Sub && with.constant(term.a) == 0 ? term.b : Value();
}

Value add_rule(Simplifier& with, const Term& term) {
  for (const auto& [x, y] : {std::pair(term.a, term.b), std::pair(term.b, term.a)}) {
    const Term difference = with.term(x);
    if (difference.opcode != Opcode::Sub) continue;
    if (difference.b == y) return difference.a;
    if (with.constant(difference.a) && with.constant(y)) {
      return with.binary(Opcode::Sub, with.binary(Opcode::Add, difference.a, y), difference.b);
    }
    if (with.constant(difference.a) == 0) return with.binary(Opcode::Sub, y, difference.b);
  }
  return {};
}

Value subtract_rule(Simplifier& with, const Term& term) {
  if (with.constant(term.b)) return with.binary(Opcode::Add, term.a, with.negate(term.b));
  const WithConstant minuend = split_offset(with.function(), term.a);
  const WithConstant subtrahend = split_offset(with.function(), term.b);
  if (minuend.value == subtrahend.value) {
    return with.integer(wrapping_sub(minuend.constant, subtrahend.constant));
  }
  if (with.constant(term.a) && subtrahend.constant != 0) {
    return with.binary(Opcode::Sub, with.binary(Opcode::Sub, term.a, subtrahend.constant),
                       subtrahend.value);
  }
  const Term left = with.term(term.a);
  const Term right = with.term(term.b);
  if (left.opcode == Opcode::Add && left.a == term.b) return left.b;
  if (left.opcode == Opcode::Add && left.b == term.b) return left.a;
  if (right.opcode == Opcode::Sub && right.a == term.a) return right.b;
  if (const Value negated = negation_of(with, term.b)) {
    return with.binary(Opcode::Add, term.a, negated);
  }
  return {};
}

Value multiply_rule(Simplifier& with, Value x, uint64_t factor) {
  if (factor == UINT64_MAX) return with.negate(x);
  if (std::has_single_bit(factor)) return with.binary(Opcode::Shl, x, std::countr_zero(factor));
  if (const auto shift = with.match(x, Opcode::Shl)) {
    return with.binary(Opcode::Mul, shift->value, factor << (shift->constant & 63));
  }
  return {};
}

Value divide_rule(Simplifier& with, const Term& term) {
  const bool is_signed = is_signed_division(term.opcode);
  const std::optional<int64_t> divisor = with.constant(term.b);
  if (is_signed && divisor && magnitude(*divisor) == 1) {
    return is_remainder(term.opcode) ? with.integer(0) : with.binary(Opcode::Mul, term.a, term.b);
  }
  const KnownBits a = with.bits(term.a);
  const KnownBits b = with.bits(term.b);
  if (is_signed && a.is_non_negative() && b.is_non_negative()) {
    return with.binary(is_remainder(term.opcode) ? Opcode::URem : Opcode::UDiv, term.a, term.b);
  }
  return term.opcode == Opcode::URem && a.unsigned_maximum() < b.ones ? term.a : Value();
}

// And and Or, where one operand cannot change the other.
Value absorption_rule(const Simplifier& with, const Term& term) {
  if (term.a == term.b) return term.a;
  for (const auto& [x, y] : {std::pair(term.a, term.b), std::pair(term.b, term.a)}) {
    const uint64_t unaffected = term.opcode == Opcode::And ? with.bits(x).zeros | with.bits(y).ones
                                                           : with.bits(x).ones | with.bits(y).zeros;
    if (unaffected == UINT64_MAX) return x;
  }
  return {};
}

Value xor_rule(Simplifier& with, const Term& term) {
  if (term.a == term.b) return with.integer(0);
  const Term left = with.term(term.a);
  if (left.opcode != Opcode::Compare || with.constant(term.b) != 1) return {};
  const bool orders_floats = is_float(with.type_of(left.a)) && !is_equality(left.condition);
  return orders_floats ? Value() : with.compare(negated(left.condition), left.a, left.b);
}

Value shift_rule(Simplifier& with, const Term& term) {
  if (term.opcode == Opcode::AShr && with.bits(term.a).is_non_negative()) {
    return with.binary(Opcode::LShr, term.a, term.b);
  }
  const std::optional<int64_t> count = with.constant(term.b);
  if (!count) {
    const auto mask = with.match(term.b, Opcode::And);
    const bool mask_is_implied = mask && (mask->constant & 63) == 63;
    return mask_is_implied ? with.binary(term.opcode, term.a, mask->value) : Value();
  }
  if (*count != (*count & 63)) return with.binary(term.opcode, term.a, *count & 63);
  if (const auto inner = with.match(term.a, term.opcode)) {
    const int64_t total = *count + (inner->constant & 63);
    if (total < 64) return with.binary(term.opcode, inner->value, total);
  }
  return {};
}

Value extend_rule(Simplifier& with, const Term& term) {
  const uint32_t bytes = size_in_bytes(term.type, term.width);
  const Term source = with.term(term.a);
  const uint64_t maximum = with.bits(term.a).unsigned_maximum();
  const bool is_signed = sign_extends(term.width);
  if (maximum <= low_bits(8 * bytes - is_signed)) return term.a;
  if (source.opcode == Opcode::Extend || source.opcode == Opcode::Load) {
    const bool is_narrower = size_in_bytes(source.type, source.width) < bytes;
    if (source.width == term.width || (is_signed && is_narrower)) return term.a;
  }
  const bool inner_keeps_enough =
      source.opcode == Opcode::Extend && size_in_bytes(source.type, source.width) >= bytes;
  return inner_keeps_enough ? with.extend(source.a, term.width) : Value();
}

}  // namespace

Value simplify_integer(Simplifier& with, const Term& term) {
  const std::optional<int64_t> right = term.b ? with.constant(term.b) : std::nullopt;
  if (const Value combined = right ? combine_constants(with, term, *right) : Value()) {
    return combined;
  }
  switch (term.opcode) {
    case Opcode::Add: return add_rule(with, term);
    case Opcode::Sub: return subtract_rule(with, term);
    case Opcode::Mul: return right ? multiply_rule(with, term.a, *right) : Value();
    case Opcode::SDiv:
    case Opcode::UDiv:
    case Opcode::SRem:
    case Opcode::URem: return divide_rule(with, term);
    case Opcode::And:
    case Opcode::Or: return absorption_rule(with, term);
    case Opcode::Xor: return xor_rule(with, term);
    case Opcode::Shl:
    case Opcode::LShr:
    case Opcode::AShr: return shift_rule(with, term);
    case Opcode::Extend: return extend_rule(with, term);
    default: return {};
  }
}

}  // namespace codegen::opt
