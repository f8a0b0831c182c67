// An index that moves by a fixed step is below a limit throughout if it is so in the first and last
// iterations and does not wrap around between them. Any other index is if range analysis knows an
// invariant ceiling for it, as `n` is for `x % n` or under `if x < n`, and that is within the
// limit. A needless failure sends the loop to its slow copy, so only likely tests are made.
#include "codegen/opt/loops/index_checks.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <unordered_set>
#include <utility>
#include <vector>

#include "codegen/opt/analysis/fold.hpp"
#include "codegen/opt/ranges/range_analysis.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Condition;
using ir::Opcode;
using ir::Value;

constexpr Exact kMaxCeilingGap = INT32_MAX;

std::optional<Relation> as_index_check(const ir::Function& function, Value value) {
  if (function[value].opcode != Opcode::Guard) return std::nullopt;
  const std::optional<Relation> test = Relation::of(function, function[value].operands[0]);
  return test && test->condition == Condition::Below ? test : std::nullopt;
}

// Whether the block's branch looks only at memory. One such as `i > 0` may well be there to keep an
// index in bounds, and then a test of that index's whole range would always fail.
bool branches_on_data(const ir::Function& function, Block block,
                      const std::unordered_set<Value>& data) {
  const ir::BasicBlock& code = function[block];
  const auto is_rare = [&](const ir::Edge& edge) { return function[edge.target].is_cold; };
  if (code.successors.size() < 2 || std::ranges::any_of(code.successors, is_rare)) return true;
  const auto parts = parts_of_condition(function, function[code.terminator()].operands[0]);
  return parts && std::ranges::all_of(*parts, [&](Value part) { return data.contains(part); });
}

// The loop's values that depend on loads in it.
std::unordered_set<Value> find_data(const LoopNest& nest, Loop loop) {
  const ir::Function& function = nest.function();
  std::unordered_set<Value> data;
  const auto is_data = [&](Value value) { return data.contains(value); };
  for (const Block block : nest.blocks(loop)) {
    for (const Value value : function[block].instructions) {
      if (nest.is_invariant(loop, value)) continue;
      const ir::Instruction& instruction = function[value];
      if (instruction.opcode == Opcode::Load ||
          std::ranges::any_of(instruction.operands, is_data)) {
        data.insert(value);
      }
    }
    for (const ir::Edge& edge : function[block].successors) {
      if (edge.target == nest.header(loop)) continue;
      for (size_t index = 0; index < edge.arguments.size(); ++index) {
        if (is_data(edge.arguments[index])) data.insert(function[edge.target].parameters[index]);
      }
    }
  }
  return data;
}

// Those that are not cold, and that only branches on data can skip. Any iteration may run them.
std::vector<Block> blocks_that_see_every_index(const LoopNest& nest, Loop loop) {
  const std::unordered_set<Value> data = find_data(nest, loop);
  std::vector<Block> blocks{nest.header(loop)};
  for (const Block block : nest.blocks(loop).subspan(1)) {
    const Block above = nest.dominators().immediate_dominator(block);
    if (nest.function()[block].is_cold || std::ranges::count(blocks, above) == 0) continue;
    const bool is_merge = nest.control_flow().predecessors(block).size() > 1;
    if (is_merge || branches_on_data(nest.function(), above, data)) blocks.push_back(block);
  }
  return blocks;
}

// The index is at most high - gap, which must be below the limit and not have wrapped to get there.
void require_ceiling_within(LoopGate& gate, const IntegerFacts::Ceiling& ceiling, Value limit) {
  if (ceiling.gap == 1) {
    gate.require(Condition::BelowOrEqual, ceiling.high, limit);
    return;
  }
  const Value highest = gate.binary(Opcode::Add, ceiling.high, static_cast<int64_t>(-ceiling.gap));
  if (ceiling.gap < 0) gate.require(Condition::Below, ceiling.high, highest);
  gate.require(Condition::Below, highest, limit);
}

}  // namespace

GuardCeilings find_guard_ceilings(const ir::Module& module, const ir::Function& function) {
  GuardCeilings ceilings;
  visit_with_integer_facts(module, function, [&](Value value, const IntegerFacts& facts) {
    if (const std::optional<Relation> test = as_index_check(function, value)) {
      ceilings[value] = facts.ceilings(test->left);
    }
  });
  return ceilings;
}

IndexChecks::IndexChecks(const LoopNest& nest, Loop loop, const GuardCeilings& ceilings)
    : nest_(nest),
      loop_(loop),
      function_(nest.function()),
      ceilings_(ceilings),
      inductions_(nest, loop),
      count_(TripCount::of(nest, loop, inductions_)) {
  const std::vector<Block> see_every_index = blocks_that_see_every_index(nest, loop);
  for (const Block block : nest.blocks(loop)) {
    if (function_[block].is_cold) continue;
    const bool sees_every_index = std::ranges::count(see_every_index, block) != 0;
    for (const Value value : function_[block].instructions) {
      consider(block, value, sees_every_index);
    }
  }
}

void IndexChecks::consider(Block block, Value guard, bool sees_every_index) {
  const std::optional<Relation> test = as_index_check(function_, guard);
  if (!test || nest_.is_invariant(loop_, test->left) || !nest_.is_invariant(loop_, test->right)) {
    return;
  }
  const std::optional<IntegerFacts::Ceiling> ceiling = invariant_ceiling(guard);
  const std::optional<Recurrence> index = inductions_.of(test->left);
  const bool has_known_range = index && index->step != 0 && count_ && sees_every_index;
  // A ceiling takes fewer tests, and is seldom loose for a variable of the loop itself.
  if (ceiling && (!has_known_range || function_[test->left].opcode == Opcode::Parameter)) {
    checks_.push_back({block, guard, test->right, *ceiling});
  } else if (has_known_range) {
    checks_.push_back({block, guard, test->right, *index});
  }
}

std::optional<IntegerFacts::Ceiling> IndexChecks::invariant_ceiling(Value guard) const {
  const auto known = ceilings_.find(guard);
  if (known == ceilings_.end()) return std::nullopt;
  for (const IntegerFacts::Ceiling& ceiling : known->second) {
    const bool is_near = ceiling.gap > -kMaxCeilingGap && ceiling.gap < kMaxCeilingGap;
    if (is_near && nest_.is_invariant(loop_, ceiling.high)) return ceiling;
  }
  return std::nullopt;
}

void IndexChecks::apply(LoopGate& gate) {
  for (const Check& check : checks_) {
    if (const auto* ceiling = std::get_if<IntegerFacts::Ceiling>(&check.index)) {
      require_ceiling_within(gate, *ceiling, check.limit);
    } else {
      require_range_below(gate, std::get<Recurrence>(check.index), check.limit);
    }
    std::erase(function_[check.block].instructions, check.guard);
  }
}

void IndexChecks::require_range_below(LoopGate& gate, const Recurrence& index, Value limit) {
  if (!last_iteration_ && count_) last_iteration_ = count_->emit_last_iteration(gate);
  const Polynomial& last_iteration = last_iteration_.value();
  Value low = index.start.emit(gate);
  Value high = index.emit_at(gate, last_iteration);
  if (const std::optional<int64_t> step = index.step.as_constant()) {
    const uint64_t size = magnitude(*step);
    if (size > 1) {
      const Value most = gate.integer(static_cast<int64_t>(UINT64_MAX / size));
      gate.require(Condition::BelowOrEqual, last_iteration.emit(gate), most);
    }
    if (*step < 0) std::swap(low, high);
    gate.require(Condition::BelowOrEqual, low, high);
  } else {
    // The index moves by less than 2^62, and could only wrap back into a range over 2^63.
    constexpr int64_t kFactorLimit = int64_t{1} << 31;
    gate.require(Condition::Below, last_iteration.emit(gate), gate.integer(kFactorLimit));
    gate.require(Condition::Below, (index.step + kFactorLimit).emit(gate),
                 gate.integer(2 * kFactorLimit));
    gate.require(Condition::GreaterOrEqual, limit, gate.integer(0));
    gate.require(Condition::Below, low, limit);
  }
  gate.require(Condition::Below, high, limit);
}

}  // namespace codegen::opt
