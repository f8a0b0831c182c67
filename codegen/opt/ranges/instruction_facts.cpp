// After a guard its condition holds. An instruction that gives an Int has a range, and may be known
// to lie above or below its operands, as a remainder lies below its divisor.
#include "codegen/opt/ranges/instruction_facts.hpp"

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace codegen::opt {
namespace {

using ir::Condition;
using ir::Opcode;
using ir::Value;

class InstructionFacts {
 public:
  InstructionFacts(const ir::Module& module, const ir::Function& function, IntegerFacts& facts)
      : module_(module), function_(function), facts_(facts) {}

  void learn_from(Value value) {
    const ir::Instruction& instruction = function_[value];
    if (instruction.opcode == Opcode::Guard) {
      for (const Relation& test : relations_implied_by(function_, instruction.operands[0], true)) {
        facts_.assume_loosely(test);
      }
    } else if (instruction.type == ir::Type::Int) {
      facts_.define(value, range_of(instruction));
      relate_to_operands(value, instruction);
    }
  }

 private:
  Range range_of(const ir::Instruction& instruction) {
    const std::vector<Value>& operands = instruction.operands;
    switch (instruction.opcode) {
      case Opcode::Compare: return Range({0, 1});
      case Opcode::Select:
        return range_of_arm(instruction, true).united(range_of_arm(instruction, false));
      case Opcode::Load:
        return Range::of_width(instruction.width)
            .limited(Order::Unsigned, {0, module_.regions[instruction.region()].maximum});
      case Opcode::Extend: {
        const Range kept = Range::of_width(instruction.width);
        const Range operand = facts_.range(operands[0]);
        return kept.in(Order::Signed).contains(operand.in(Order::Signed)) ? operand : kept;
      }
      default: break;
    }
    if (operands.size() != 2) return {};
    return evaluate(instruction.opcode, facts_.range(operands[0]), facts_.range(operands[1]));
  }

  // Of the operand that the Select takes for this outcome, given that outcome.
  Range range_of_arm(const ir::Instruction& select, bool outcome) {
    const IntegerFacts::Mark mark = facts_.mark();
    for (const Relation& test : relations_implied_by(function_, select.operands[0], outcome)) {
      facts_.assume(test);
    }
    const Range range = facts_.range(select.operands[outcome ? 1 : 2]);
    facts_.forget_since(mark);
    return range;
  }

  void relate_to_operands(Value value, const ir::Instruction& instruction) {
    const std::vector<Value>& operands = instruction.operands;
    const auto is_at_most = [&](Value bound, Exact gap) {
      facts_.assume_at_most(Order::Unsigned, value, gap, bound);
    };
    switch (instruction.opcode) {
      case Opcode::And:
        is_at_most(operands[1], 0);
        is_at_most(operands[0], 0);
        break;
      case Opcode::URem:
        is_at_most(operands[0], 0);
        is_at_most(operands[1], 1);
        break;
      case Opcode::UDiv:
      case Opcode::LShr: is_at_most(operands[0], shrinks(instruction) ? 1 : 0); break;
      case Opcode::Add: relate_sum(value, operands[0], operands[1]); break;
      case Opcode::Sub: relate_difference(value, operands[0], operands[1]); break;
      case Opcode::Select: relate_extreme(value, instruction); break;
      default: break;
    }
  }

  // Whether a UDiv or LShr gives less than its first operand.
  bool shrinks(const ir::Instruction& division) const {
    const Limits by = facts_.range(division.operands[1]).in(Order::Unsigned);
    const Limits effective =
        division.opcode == Opcode::LShr ? Limits{1, 63} : Limits{2, UINT64_MAX};
    return effective.contains(by) && facts_.range(division.operands[0]).in(Order::Unsigned).min > 0;
  }

  void relate_sum(Value sum, Value left, Value right) {
    if (function_.constant_bits(right)) return;
    for (const auto& [base, addend] : {std::pair(left, right), std::pair(right, left)}) {
      if (const Value end = end_of_span(base, addend)) {
        const bool is_short = facts_.proves({Condition::Below, base, end});
        facts_.assume_at_most(Order::Unsigned, sum, is_short ? 1 : 0, end);
        facts_.assume_at_most(Order::Unsigned, base, 0, sum);
      }
      for (const Order order : kOrders) {
        const Limits amount = facts_.range(addend).in(order);
        const Exact most = facts_.range(base).in(order).max + amount.max;
        if (amount.min >= 0 && most <= Limits::all(order).max) {
          facts_.assume_at_most(order, base, amount.min, sum);
        }
      }
    }
  }

  // If the sum is a midpoint, base + (end - base) / 2 with base at most end, gives that end.
  Value end_of_span(Value base, Value addend) const {
    const ir::Instruction& half = function_[addend];
    const bool halves =
        (half.opcode == Opcode::LShr && function_.constant_bits(half.operands[1]) == 1) ||
        (half.opcode == Opcode::UDiv && function_.constant_bits(half.operands[1]) == 2);
    if (!halves) return {};
    const ir::Instruction& span = function_[half.operands[0]];
    if (span.opcode != Opcode::Sub || span.operands[1] != base) return {};
    return facts_.proves({Condition::BelowOrEqual, base, span.operands[0]}) ? span.operands[0]
                                                                            : Value();
  }

  void relate_difference(Value difference, Value left, Value right) {
    if (!facts_.proves({Condition::BelowOrEqual, right, left})) return;
    const Limits minuend = facts_.range(left).in(Order::Unsigned);
    const Limits subtrahend = facts_.range(right).in(Order::Unsigned);
    const Exact least = facts_.proves({Condition::Below, right, left}) ? 1 : 0;
    facts_.define(difference,
                  facts_.range(difference).limited(Order::Unsigned, {least, minuend.max}));
    facts_.assume_at_most(Order::Unsigned, difference, subtrahend.min, left);
  }

  // A Select that takes the lesser or the greater of two values.
  void relate_extreme(Value select, const ir::Instruction& instruction) {
    const std::optional<Relation> test = Relation::of(function_, instruction.operands[0]);
    if (!test || !test->is_ordering()) return;
    const std::pair arms(instruction.operands[1], instruction.operands[2]);
    const bool is_lesser = arms == std::pair(test->left, test->right);
    const bool is_greater = arms == std::pair(test->right, test->left);
    for (const Value arm : {test->left, test->right}) {
      if (is_lesser) facts_.assume_at_most(test->order(), select, 0, arm);
      if (is_greater) facts_.assume_at_most(test->order(), arm, 0, select);
    }
  }

  const ir::Module& module_;
  const ir::Function& function_;
  IntegerFacts& facts_;
};

}  // namespace

void learn_from_instruction(const ir::Module& module, const ir::Function& function,
                            Value instruction, IntegerFacts& facts) {
  InstructionFacts(module, function, facts).learn_from(instruction);
}

}  // namespace codegen::opt
