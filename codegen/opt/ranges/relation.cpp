#include "codegen/opt/ranges/relation.hpp"

#include <optional>
#include <utility>

#include "codegen/opt/analysis/conditions.hpp"

namespace codegen::opt {
namespace {

using ir::Condition;
using ir::Opcode;
using ir::Value;

constexpr int kMaxConditionSize = 16;  // In the values that it is made of.

}  // namespace

Relation::Relation(Condition how, Value first, Value second)
    : condition(how), left(first), right(second) {
  using enum Condition;
  if (how == Greater || how == GreaterOrEqual || how == Above || how == AboveOrEqual) {
    condition = ir::swapped(how);
    std::swap(left, right);
  }
}

std::optional<Relation> Relation::of(const ir::Function& function, Value value) {
  const ir::Instruction& compare = function[value];
  if (compare.opcode != Opcode::Compare || function[compare.operands[0]].type != ir::Type::Int) {
    return std::nullopt;
  }
  return Relation(compare.condition, compare.operands[0], compare.operands[1]);
}

Condition less_or_equal(Order order) {
  return order == Order::Signed ? Condition::LessOrEqual : Condition::BelowOrEqual;
}

std::vector<Relation> relations_implied_by(const ir::Function& function, Value condition,
                                           bool outcome) {
  std::vector<Relation> relations;
  for (const auto& [part, holds] : implied_outcomes(function, condition, outcome)) {
    if (const std::optional<Relation> relation = Relation::of(function, part)) {
      relations.push_back(holds ? *relation : relation->negated());
    }
  }
  return relations;
}

std::vector<Relation> relations_on_edge(const ir::Function& function, ir::Block from,
                                        const ir::Edge& edge) {
  const ir::Instruction& terminator = function[function[from].terminator()];
  if (terminator.opcode != Opcode::Branch) return {};
  return relations_implied_by(function, terminator.operands[0],
                              &edge == function[from].successors.data());
}

std::optional<std::vector<Value>> parts_of_condition(const ir::Function& function,
                                                     Value condition) {
  std::vector<Value> parts;
  std::vector<Value> pending{condition};
  for (int visited = 0; !pending.empty(); ++visited) {
    if (visited == kMaxConditionSize) return std::nullopt;
    const Value value = pending.back();
    pending.pop_back();
    const ir::Instruction& definition = function[value];
    if (definition.opcode == Opcode::And || definition.opcode == Opcode::Or ||
        definition.opcode == Opcode::Xor) {
      pending.insert(pending.end(), definition.operands.begin(), definition.operands.end());
    } else if (!definition.is_floating()) {
      parts.push_back(value);
    }
  }
  return parts;
}

}  // namespace codegen::opt
