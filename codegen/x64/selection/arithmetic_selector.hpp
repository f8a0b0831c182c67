#pragma once

#include <optional>

#include "codegen/x64/selection/block_writer.hpp"
#include "codegen/x64/selection/condition_matcher.hpp"
#include "codegen/x64/selection/operand_matcher.hpp"

namespace codegen::x64 {

// Selects the IR's pure instructions: arithmetic, conversions, comparisons and choices.
class ArithmeticSelector {
 public:
  ArithmeticSelector(const ir::Function& function, OperandMatcher& operands, BlockWriter& out)
      : function_(function), operands_(operands), conditions_(function, operands), out_(out) {}

  void select(const ir::Instruction& source);

 private:
  void select_counterpart(const ir::Instruction& source);
  void select_unary(const ir::Instruction& source, Op op);
  bool select_idiom(Op op, ir::Value left, ir::Value right);
  Instruction& select_binary(Op op, ir::Value left, ir::Value right);
  void select_shift(Op op, ir::Value left, ir::Value right);
  void select_wide(const ir::Instruction& source, Op op, Register result);
  void select_float_negation(const ir::Instruction& source);
  void select_choice(const ir::Instruction& source);
  std::optional<Op> match_extremum(const ir::Instruction& choice) const;

  const ir::Function& function_;
  OperandMatcher& operands_;
  ConditionMatcher conditions_;
  BlockWriter& out_;
};

}  // namespace codegen::x64
