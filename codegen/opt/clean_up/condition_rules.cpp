// Identities of Compare, Select and truth values.
#include <bit>
#include <optional>

#include "codegen/opt/clean_up/simplifier.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Type;
using ir::Value;

// The comparison of something that takes one of two constant values.
Value compare_choice(Simplifier& with, const Term& term, Value choice, Value one, Value other) {
  return with.select(choice, with.compare(term.condition, one, term.b),
                     with.compare(term.condition, other, term.b));
}

Value zero_test_rule(Simplifier& with, const Term& term) {
  const Term left = with.term(term.a);
  if (left.opcode == Opcode::Sub || left.opcode == Opcode::Xor) {
    return with.compare(term.condition, left.a, left.b);
  }
  // Whether a power of two divides a number does not depend on its sign.
  const auto remainder = with.match(term.a, Opcode::SRem);
  if (!remainder || !std::has_single_bit(magnitude(remainder->constant))) return {};
  const Value low = with.binary(Opcode::And, remainder->value, magnitude(remainder->constant) - 1);
  return with.compare(term.condition, low, term.b);
}

Value compare_with_constant(Simplifier& with, const Term& term, int64_t right) {
  const Term left = with.term(term.a);
  if (left.opcode == Opcode::Select && with.constant(left.b) && with.constant(left.c)) {
    return compare_choice(with, term, left.a, left.b, left.c);
  }
  // Only zero becomes zero, so the test need not wait for the conversion.
  if (left.opcode == Opcode::IntToFloat && float_value(left.type, right) == 0) {
    return with.compare(term.condition, left.a, with.integer(0));
  }
  if (left.type != Type::Int) return {};
  // A test of a bit stays one, as that is what a branch on it needs.
  if (with.bits(term.a).is_truth_value() && !with.match(term.a, Opcode::And)) {
    return compare_choice(with, term, term.a, with.integer(1), with.integer(0));
  }
  return is_equality(term.condition) && right == 0 ? zero_test_rule(with, term) : Value();
}

Value select_integers(Simplifier& with, const Term& term) {
  const auto truth = [&] {
    if (with.bits(term.a).is_truth_value()) return term.a;
    return with.compare(ir::Condition::NotEqual, term.a, with.integer(0));
  };
  const std::optional<int64_t> if_true = with.constant(term.b);
  const std::optional<int64_t> if_false = with.constant(term.c);
  if (if_true == 0 && if_false == 1) return with.logical_not(truth());
  if (if_true == 1 && if_false == 0) return truth();
  if (with.bits(term.b).is_truth_value() && with.bits(term.c).is_truth_value()) {
    if (if_false == 0) return with.binary(Opcode::And, truth(), term.b);
    if (if_true == 1) return with.binary(Opcode::Or, truth(), term.c);
  }
  if (const auto step = with.match(term.b, Opcode::Add); step && step->value == term.c) {
    if (step->constant == 1) return with.binary(Opcode::Add, term.c, truth());
    if (step->constant == -1) return with.binary(Opcode::Sub, term.c, truth());
  }
  return {};
}

}  // namespace

Value simplify_comparison(Simplifier& with, const Term& term) {
  if (term.a == term.b && !is_float(with.type_of(term.a))) {
    return with.integer(fold_comparison(term.condition, Type::Int, 0, 0));
  }
  const std::optional<int64_t> right = with.constant(term.b);
  return right ? compare_with_constant(with, term, *right) : Value();
}

Value simplify_select(Simplifier& with, const Term& term) {
  if (const auto choice = with.constant(term.a)) return *choice != 0 ? term.b : term.c;
  if (term.b == term.c) return term.b;
  if (const Value opposite = with.negated_condition(term.a)) {
    return with.select(opposite, term.c, term.b);
  }
  const Term if_true = with.term(term.b);
  const Term if_false = with.term(term.c);
  if (if_true.opcode == Opcode::Select && if_true.a == term.a) {
    return with.select(term.a, if_true.b, term.c);
  }
  if (if_false.opcode == Opcode::Select && if_false.a == term.a) {
    return with.select(term.a, term.b, if_false.c);
  }
  return term.type == Type::Int ? select_integers(with, term) : Value();
}

}  // namespace codegen::opt
