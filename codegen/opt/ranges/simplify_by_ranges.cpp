// Range analysis decides comparisons where they are made and again where they are used, which
// removes guards and the fix-ups around conversions. Signed operations on numbers that are not
// negative become unsigned, and operations that cannot change their operand go.
#include "codegen/opt/ranges/simplify_by_ranges.hpp"

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "codegen/ir/replacements.hpp"
#include "codegen/opt/analysis/conditions.hpp"
#include "codegen/opt/ranges/float_floor.hpp"
#include "codegen/opt/ranges/range_analysis.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

class RangeSimplifier {
 public:
  explicit RangeSimplifier(ir::Function& function) : function_(function) {}

  void visit(Value value, const IntegerFacts& facts) {
    const Opcode opcode = function_[value].opcode;
    if (takes_condition(opcode)) {
      decide_use(value, facts);
    } else if (const Value outcome = opcode == Opcode::Compare ? decide(value, facts) : Value()) {
      replacements_.replace(value, outcome);
    } else if (function_[value].type == ir::Type::Int) {
      make_unsigned(function_[value], facts);
      if (keeps_operand(function_[value], facts)) {
        replacements_.replace(value, function_[value].operands[0]);
      }
    }
    previous_ = value;
  }

  bool finish() {
    for (const auto& [user, outcome] : decided_uses_) function_[user].operands[0] = outcome;
    replacements_.apply(function_);
    return has_rewritten_ || !decided_uses_.empty() || !replacements_.empty();
  }

 private:
  Value decide(Value condition, const IntegerFacts& facts) {
    const std::optional<Relation> relation = Relation::of(function_, condition);
    const std::optional<bool> outcome =
        relation ? facts.decide(*relation) : decide_float_test(function_[condition], facts);
    return outcome ? function_.integer(*outcome ? 1 : 0) : Value();
  }

  // The test before a division, of whether the divisor is zero.
  std::optional<bool> decide_float_test(const ir::Instruction& test,
                                        const IntegerFacts& facts) const {
    if (test.opcode != Opcode::Compare || !ir::is_equality(test.condition) ||
        function_.constant_bits(test.operands[1]) != 0 ||
        !is_positive_or_nan(function_, facts, test.operands[0])) {
      return std::nullopt;
    }
    return test.condition == ir::Condition::NotEqual;
  }

  // More may be known here than where the condition was computed, unless that was just now. The
  // user keeps its condition until the end, since the analysis learns from it.
  void decide_use(Value user, const IntegerFacts& facts) {
    const Value condition = function_[user].operands[0];
    if (condition == previous_ || replacements_.is_replaced(condition)) return;
    if (const Value outcome = decide(condition, facts)) decided_uses_.emplace_back(user, outcome);
  }

  void make_unsigned(ir::Instruction& instruction, const IntegerFacts& facts) {
    constexpr std::pair<Opcode, Opcode> kUnsigned[] = {
        {Opcode::SDiv, Opcode::UDiv}, {Opcode::SRem, Opcode::URem}, {Opcode::AShr, Opcode::LShr}};
    for (const auto& [from, to] : kUnsigned) {
      if (instruction.opcode == from && facts.range(instruction.operands[0]).is_nonnegative() &&
          facts.range(instruction.operands[1]).is_nonnegative()) {
        instruction.opcode = to;
        has_rewritten_ = true;
      }
    }
  }

  bool keeps_operand(const ir::Instruction& instruction, const IntegerFacts& facts) const {
    const std::vector<Value>& operands = instruction.operands;
    switch (instruction.opcode) {
      case Opcode::Extend:
        return Range::of_width(instruction.width)
            .in(Order::Signed)
            .contains(facts.range(operands[0]).in(Order::Signed));
      case Opcode::URem: return facts.proves({ir::Condition::Below, operands[0], operands[1]});
      case Opcode::And: {
        const std::optional<uint64_t> mask = function_.constant_bits(operands[1]);
        return mask && (*mask & (*mask + 1)) == 0 &&
               facts.range(operands[0]).in(Order::Unsigned).max <= *mask;
      }
      case Opcode::Compare: return retests_truth_value(instruction, facts);
      default: return false;
    }
  }

  // A test of a bit stays one, as that is what a branch on it needs.
  bool retests_truth_value(const ir::Instruction& test, const IntegerFacts& facts) const {
    const Value tested = test.operands[0];
    return test.condition == ir::Condition::NotEqual && function_[tested].type == ir::Type::Int &&
           function_.constant_bits(test.operands[1]) == 0 &&
           function_[tested].opcode != Opcode::And &&
           facts.range(tested).in(Order::Unsigned).max <= 1;
  }

  ir::Function& function_;
  ir::Replacements replacements_;
  std::vector<std::pair<Value, Value>> decided_uses_;
  Value previous_;
  bool has_rewritten_ = false;
};

}  // namespace

bool simplify_by_ranges(const ir::Module& module, ir::Function& function) {
  RangeSimplifier simplifier(function);
  visit_with_integer_facts(module, function, [&](Value value, const IntegerFacts& facts) {
    simplifier.visit(value, facts);
  });
  return simplifier.finish();
}

}  // namespace codegen::opt
