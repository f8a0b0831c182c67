#pragma once

#include <cstdint>
#include <optional>

#include "codegen/ir/builder.hpp"
#include "codegen/opt/analysis/known_bits.hpp"

namespace codegen::opt {

// What the rules work with: questions about values, and a builder that simplifies what it builds.
class Simplifier {
 public:
  Simplifier(ir::Builder& builder, KnownBitsTable& bits) : builder_(builder), bits_(bits) {}

  // A simpler value than the pure instruction, if there is one.
  ir::Value simplify(const ir::Instruction& instruction);

  const ir::Function& function() const { return builder_.function(); }
  Term term(ir::Value value) const { return {function(), value}; }
  ir::Type type_of(ir::Value value) const { return builder_.type_of(value); }
  KnownBits bits(ir::Value value) const { return known_bits(function(), bits_, value); }
  std::optional<int64_t> constant(ir::Value value) const { return function().constant_bits(value); }
  std::optional<WithConstant> match(ir::Value value, ir::Opcode opcode) const {
    return match_with_constant(function(), value, opcode);
  }
  // The truth value of which this is the logical_not, if there is one.
  ir::Value negated_condition(ir::Value condition) const;

  ir::Value integer(int64_t value) { return builder_.integer(value); }
  ir::Value real(ir::Type type, double value) { return builder_.real(type, value); }
  ir::Value unary(ir::Opcode opcode, ir::Value a);
  ir::Value binary(ir::Opcode opcode, ir::Value a, ir::Value b);
  ir::Value binary(ir::Opcode opcode, ir::Value a, int64_t b) {
    return binary(opcode, a, integer(b));
  }
  ir::Value negate(ir::Value a) { return binary(ir::Opcode::Sub, integer(0), a); }
  ir::Value logical_not(ir::Value truth) { return binary(ir::Opcode::Xor, truth, 1); }
  ir::Value extend(ir::Value a, ir::Width width);
  ir::Value compare(ir::Condition condition, ir::Value a, ir::Value b);
  ir::Value select(ir::Value condition, ir::Value if_true, ir::Value if_false);

 private:
  ir::Value apply_rules(const Term& term);
  ir::Value build(ir::Instruction instruction);

  ir::Builder& builder_;
  KnownBitsTable& bits_;
  int depth_ = 0;
};

// The rules. Each gives a simpler value, or none. Constants are on the right where they may be.
ir::Value simplify_integer(Simplifier& with, const Term& term);
ir::Value simplify_float(Simplifier& with, const Term& term);
ir::Value simplify_comparison(Simplifier& with, const Term& term);
ir::Value simplify_select(Simplifier& with, const Term& term);

}  // namespace codegen::opt
