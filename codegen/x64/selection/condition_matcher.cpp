// Conditions as flags. A comparison is repeated at each of its users, which is cheaper than
// keeping its result in a register and testing that.
#include "codegen/x64/selection/condition_matcher.hpp"

#include <optional>
#include <utility>

namespace codegen::x64 {
namespace {

using ir::Condition;

Flag flag_for(Condition condition) {
  using enum Flag;
  // In the order of ir::Condition.
  static constexpr Flag kFlags[] = {Equal,   NotEqual,       Less,  LessOrEqual,
                                    Greater, GreaterOrEqual, Below, BelowOrEqual,
                                    Above,   AboveOrEqual};
  return kFlags[static_cast<size_t>(condition)];
}

// For operands that x86 has to compare as unsigned, whatever the condition says.
Flag unsigned_flag_for(Condition condition) {
  switch (condition) {
    case Condition::Less: return Flag::Below;
    case Condition::LessOrEqual: return Flag::BelowOrEqual;
    case Condition::Greater: return Flag::Above;
    case Condition::GreaterOrEqual: return Flag::AboveOrEqual;
    default: return flag_for(condition);
  }
}

}  // namespace

void ConditionMatcher::match_truth(ir::Value truth, Instruction& user) {
  const ir::Instruction& compare = function_[truth];
  // One that was hoisted out of this loop would bring two values back into it.
  if (compare.opcode == ir::Opcode::Compare &&
      (operands_.is_in_loop_of_user(truth) || operands_.small_constant(compare.operands[1]))) {
    return match_comparison(
        compare, operands_.is_used_once(truth) ? Loads::MayFold : Loads::StayApart, user);
  }
  if (match_narrow_load(truth, 0, Condition::NotEqual, user)) return;
  user.inner = Op::Compare;
  user.flag = Flag::NotEqual;
  user.inputs = {operands_.use_or_load(truth, user), operands_.constant(ir::Type::Int, 0)};
}

void ConditionMatcher::match_comparison(const ir::Instruction& compare, Loads loads,
                                        Instruction& user) {
  user.inner = Op::Compare;
  user.type = function_[compare.operands[0]].type;
  if (ir::is_float(user.type)) return match_floats(compare, loads, user);
  match_integers(compare, loads, user);
}

void ConditionMatcher::match_integers(const ir::Instruction& compare, Loads loads,
                                      Instruction& user) {
  ir::Value left = compare.operands[0];
  ir::Value right = compare.operands[1];
  Condition condition = compare.condition;
  if (function_[left].is_floating()) {
    std::swap(left, right);
    condition = ir::swapped(condition);
  }
  const std::optional<int32_t> bound = operands_.small_constant(right);
  if (loads == Loads::MayFold && bound && match_narrow_load(left, *bound, condition, user)) return;

  user.flag = flag_for(condition);
  if (bound == 0 && is_equality(condition) && operands_.is_foldable(left, ir::Opcode::And)) {
    user.inner = Op::Test;
    right = function_[left].operands[1];
    left = function_[left].operands[0];
  }
  if (loads == Loads::StayApart) {
    user.inputs = {operands_.use(left), operands_.use(right)};
  } else if (operands_.is_foldable_load(right)) {
    user.inputs = {operands_.use(left), operands_.use_or_load(right, user)};
  } else {
    user.inputs = {operands_.use_or_load(left, user), operands_.use(right)};
  }
}

// An unordered result looks like "below and equal", so every ordering is tested as "above".
void ConditionMatcher::match_floats(const ir::Instruction& compare, Loads loads,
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
    user.flag = unsigned_flag_for(condition);
  }
  user.inputs = {operands_.use(left), loads == Loads::MayFold ? operands_.use_or_load(right, user)
                                                              : operands_.use(right)};
}

// Compares a narrow load in memory, if the bound is one of the values that it can give.
bool ConditionMatcher::match_narrow_load(ir::Value left, int32_t bound, Condition condition,
                                         Instruction& user) {
  const ir::Width width = function_[left].width;
  if (!operands_.is_foldable_load(left) || width == ir::Width::Full ||
      ir::extend(bound, width) != bound) {
    return false;
  }
  user.inner = Op::Compare;
  user.width = width;
  user.flag = ir::sign_extends(width) ? flag_for(condition) : unsigned_flag_for(condition);
  user.address = operands_.address_of(function_[left]);
  user.inputs = {kMemoryOperand, operands_.constant(ir::Type::Int, bound)};
  return true;
}

}  // namespace codegen::x64
