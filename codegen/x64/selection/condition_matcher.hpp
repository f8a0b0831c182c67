#pragma once

#include <cstdint>

#include "codegen/x64/selection/operand_matcher.hpp"

namespace codegen::x64 {

// Sets the first two inputs of a Set, Select, Guard or Branch, and how they are compared.
class ConditionMatcher {
 public:
  ConditionMatcher(const ir::Function& function, OperandMatcher& operands)
      : function_(function), operands_(operands) {}

  // The user's flag is set unless the value is zero.
  void match_truth(ir::Value truth, Instruction& user);
  // Likewise, for the instruction that computes a Compare.
  void match_comparison(const ir::Instruction& compare, Instruction& user) {
    match_comparison(compare, Loads::MayFold, user);
  }

 private:
  // A comparison that is repeated must not repeat its loads.
  enum class Loads : uint8_t { MayFold, StayApart };

  void match_comparison(const ir::Instruction& compare, Loads loads, Instruction& user);
  void match_floats(const ir::Instruction& compare, Loads loads, Instruction& user);
  void match_integers(const ir::Instruction& compare, Loads loads, Instruction& user);
  bool match_narrow_load(ir::Value left, int32_t bound, ir::Condition condition, Instruction& user);

  const ir::Function& function_;
  OperandMatcher& operands_;
};

}  // namespace codegen::x64
