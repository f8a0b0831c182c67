// Truth values as flags. A comparison is repeated at each of its users, which is cheaper than
// keeping its result in a register and testing that.
#include <utility>

#include "codegen/x64/selection/operand_matcher.hpp"

namespace codegen::x64 {
namespace {

using ir::Condition;

// In the order of ir::Condition.
Flag signed_flag(Condition condition) {
  using enum Flag;
  static constexpr Flag kFlags[] = {Equal,   NotEqual,       Less,  LessOrEqual,
                                    Greater, GreaterOrEqual, Below, BelowOrEqual,
                                    Above,   AboveOrEqual};
  return kFlags[static_cast<size_t>(condition)];
}

Flag unsigned_flag(Condition condition) {
  switch (condition) {
    case Condition::Less: return Flag::Below;
    case Condition::LessOrEqual: return Flag::BelowOrEqual;
    case Condition::Greater: return Flag::Above;
    case Condition::GreaterOrEqual: return Flag::AboveOrEqual;
    default: return signed_flag(condition);
  }
}

}  // namespace

void OperandMatcher::match_condition(ir::Value condition, Instruction& user) {
  const ir::Instruction& compare = function_[condition];
  if (compare.opcode == ir::Opcode::Compare) {
    // One that was hoisted out of this loop would bring two values back into it.
    const bool is_in_same_loop =
        machine_.blocks[facts_[condition].block].loop == machine_.blocks[facts_[user_].block].loop;
    if (is_in_same_loop || small_constant(compare.operands[1])) {
      match_comparison(compare, facts_[condition].use_count == 1, user);
      return;
    }
  }
  if (match_narrow_comparison(condition, 0, Condition::NotEqual, user)) return;
  user.inner = Op::Compare;
  user.flag = Flag::NotEqual;
  user.inputs = {use_or_load(condition, user), constant(ir::Type::Int, 0)};
}

void OperandMatcher::match_comparison(const ir::Instruction& compare, bool may_fold_loads,
                                      Instruction& user) {
  ir::Value left = compare.operands[0];
  ir::Value right = compare.operands[1];
  Condition condition = compare.condition;
  user.inner = Op::Compare;
  user.type = function_[left].type;
  if (ir::is_float(user.type)) {
    match_float_comparison(compare, may_fold_loads, user);
    return;
  }
  if (function_[left].is_floating()) {
    std::swap(left, right);
    condition = ir::swapped(condition);
  }
  const std::optional<int32_t> bound = small_constant(right);
  if (may_fold_loads && bound && match_narrow_comparison(left, *bound, condition, user)) return;

  user.flag = signed_flag(condition);
  if (bound == 0 && is_equality(condition) && is_foldable(left, ir::Opcode::And)) {
    user.inner = Op::Test;
    right = function_[left].operands[1];
    left = function_[left].operands[0];
  }
  if (!may_fold_loads) {
    user.inputs = {use(left), use(right)};
  } else if (is_foldable_load(right)) {
    user.inputs = {use(left), use_or_load(right, user)};
  } else {
    user.inputs = {use_or_load(left, user), use(right)};
  }
}

// An unordered result looks like "below and equal", so every ordering is tested as "above".
void OperandMatcher::match_float_comparison(const ir::Instruction& compare, bool may_fold_loads,
                                            Instruction& user) {
  ir::Value left = compare.operands[0];
  ir::Value right = compare.operands[1];
  Condition condition = compare.condition;
  if (condition == Condition::Less || condition == Condition::LessOrEqual) {
    std::swap(left, right);
    condition = ir::swapped(condition);
  }
  if (is_equality(condition)) {
    user.flag = condition == Condition::Equal ? Flag::FloatEqual : Flag::FloatNotEqual;
  } else {
    user.flag = unsigned_flag(condition);
  }
  user.inputs = {use(left), may_fold_loads ? use_or_load(right, user) : use(right)};
}

// Compares a narrow load in memory, if the bound is one of the values that it can give.
bool OperandMatcher::match_narrow_comparison(ir::Value left, int32_t bound, Condition condition,
                                             Instruction& user) {
  const ir::Width width = function_[left].width;
  if (!is_foldable_load(left) || width == ir::Width::Full || ir::extend(bound, width) != bound) {
    return false;
  }
  user.inner = Op::Compare;
  user.width = width;
  user.flag =
      width == ir::unsigned_width(width) ? unsigned_flag(condition) : signed_flag(condition);
  user.address = address_of(function_[left]);
  user.inputs = {kMemoryOperand, constant(ir::Type::Int, bound)};
  return true;
}

}  // namespace codegen::x64
