// Tries the known bits first, then puts a constant operand on the right, and then asks the rules.
#include "codegen/opt/clean_up/simplifier.hpp"

#include <utility>

namespace codegen::opt {

using ir::Opcode;
using ir::Value;

Value Simplifier::simplify(const ir::Instruction& instruction) {
  if (is_vector(instruction.type)) return {};
  const KnownBits result = derive_bits(function(), bits_, instruction);
  if (result.is_constant()) return builder_.function().constant(instruction.type, result.ones);

  // Rules build through this function, so they may apply within each other.
  constexpr int kMaxDepth = 6;
  if (depth_ == kMaxDepth) return {};
  ++depth_;
  const Value simpler = apply_rules(Term(instruction));
  --depth_;
  return simpler;
}

Value Simplifier::negated_condition(Value condition) const {
  const auto flip = match(condition, Opcode::Xor);
  return flip && flip->constant == 1 && bits(flip->value).is_truth_value() ? flip->value : Value();
}

Value Simplifier::apply_rules(const Term& term) {
  if (term.opcode == Opcode::Select) return simplify_select(*this, term);
  const bool constant_is_left = term.b && constant(term.a) && !constant(term.b);
  if (term.opcode == Opcode::Compare) {
    return constant_is_left ? compare(swapped(term.condition), term.b, term.a)
                            : simplify_comparison(*this, term);
  }
  if (constant_is_left && has_trait(term.opcode, ir::kCommutative)) {
    return binary(term.opcode, term.b, term.a);
  }
  const bool involves_float = is_float(term.type) || is_float(type_of(term.a));
  return involves_float ? simplify_float(*this, term) : simplify_integer(*this, term);
}

Value Simplifier::build(ir::Instruction instruction) {
  if (const Value simpler = simplify(instruction)) return simpler;
  const KnownBits result = derive_bits(function(), bits_, instruction);
  const Value value = builder_.append(std::move(instruction));
  bits_.resize(function().values.size());
  bits_[value] = result;
  return value;
}

Value Simplifier::unary(Opcode opcode, Value a) {
  return build({.opcode = opcode, .type = type_of(a), .operands = {a}});
}

Value Simplifier::binary(Opcode opcode, Value a, Value b) {
  return build({.opcode = opcode, .type = type_of(a), .operands = {a, b}});
}

Value Simplifier::extend(Value a, ir::Width width) {
  return build({.opcode = Opcode::Extend, .type = ir::Type::Int, .width = width, .operands = {a}});
}

Value Simplifier::compare(ir::Condition condition, Value a, Value b) {
  return build({.opcode = Opcode::Compare,
                .type = ir::Type::Int,
                .condition = condition,
                .operands = {a, b}});
}

Value Simplifier::select(Value condition, Value if_true, Value if_false) {
  return build({.opcode = Opcode::Select,
                .type = type_of(if_true),
                .operands = {condition, if_true, if_false}});
}

}  // namespace codegen::opt
