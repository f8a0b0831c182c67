// A comparison with a constant narrows the interval of a value. Any comparison also rules out some
// of the ways in which its two operands can be ordered, which may decide another of the same pair.
#include "codegen/opt/analysis/facts.hpp"

#include "codegen/ir/edges.hpp"
#include "codegen/opt/analysis/conditions.hpp"
#include "codegen/opt/analysis/fold.hpp"

namespace codegen::opt {
namespace {

using ir::Condition;
using ir::Opcode;
using ir::Value;

constexpr Interval kNonZero{1, UINT64_MAX - 1};

// Two Ints that differ are ordered once as signed and once as unsigned.
constexpr uint8_t kSame = 1 << 0;
constexpr uint8_t kLessBelow = 1 << 1;
constexpr uint8_t kLessAbove = 1 << 2;
constexpr uint8_t kGreaterBelow = 1 << 3;
constexpr uint8_t kGreaterAbove = 1 << 4;
constexpr uint8_t kUnordered = 1 << 5;
constexpr uint8_t kLess = kLessBelow | kLessAbove;
constexpr uint8_t kGreater = kGreaterBelow | kGreaterAbove;
constexpr uint8_t kBelow = kLessBelow | kGreaterBelow;
constexpr uint8_t kAbove = kLessAbove | kGreaterAbove;

// In the order of Condition.
constexpr uint8_t kOutcomesOfCondition[] = {
    kSame,    kLess | kGreater | kUnordered,  //
    kLess,    kLess | kSame,                  //
    kGreater, kGreater | kSame,               //
    kBelow,   kBelow | kSame,                 //
    kAbove,   kAbove | kSame,
};

// For each block, the one edge by which control first comes to it, if there is just one.
struct SoleEntry {
  ir::Block from;
  uint32_t edge = 0;
  uint32_t count = 0;
};

IdVector<ir::Block, SoleEntry> find_sole_entries(const ir::Function& function,
                                                 const graph::DominatorTree& dominators) {
  IdVector<ir::Block, SoleEntry> entries(function.blocks.size());
  for (const ir::Block block : dominators.preorder()) {
    const std::vector<ir::Edge>& edges = function[block].successors;
    for (uint32_t index = 0; index < edges.size(); ++index) {
      const ir::Block target = edges[index].target;
      if (dominators.dominates(target, block)) continue;
      entries[target] = {block, index, entries[target].count + 1};
    }
  }
  return entries;
}

}  // namespace

void Facts::assume(Value condition, bool holds) {
  for (const auto& [part, outcome] : implied_outcomes(function_, condition, holds)) {
    const bool is_exact = !outcome || is_plainly_truth_value(function_, part);
    narrow(part, is_exact ? Interval{outcome, 0} : kNonZero);
    const Term term(function_, part);
    if (term.opcode == Opcode::Compare) assume_comparison(term.condition, term.a, term.b, outcome);
  }
}

void Facts::assume_comparison(Condition condition, Value a, Value b, bool holds) {
  const auto [pair, satisfying] = outcomes(condition, a, b);
  Outcomes& ruled_out = ruled_out_[pair];
  undo_log_.push_back({.pair = pair, .ruled_out = ruled_out});
  ruled_out |= holds ? ~satisfying : satisfying;

  const std::optional<int64_t> right = function_.constant_bits(b);
  if (!right || is_float(function_[a].type)) return;
  const auto within = Interval::satisfying(holds ? condition : negated(condition), *right);
  if (within) narrow(a, *within);
}

void Facts::assume_edge(ir::Block from, size_t edge) {
  const ir::BasicBlock& block = function_[from];
  if (ends_in(function_, from, Opcode::Branch)) {
    assume(selector_of(function_, block), edge == 0);
  } else if (edge + 1 < block.successors.size()) {
    narrow(selector_of(function_, block), {edge, 0});
  }
}

void Facts::assume_guards(ir::Block block) {
  for (const Value value : function_[block].instructions) {
    if (function_[value].opcode == Opcode::Guard) assume(function_[value].operands[0], true);
  }
}

// A value and its sums with constants share one entry.
void Facts::narrow(Value value, Interval within) {
  const auto [base, offset] = split_offset(function_, value);
  if (!intervals_.contains(base) || function_[base].is_floating()) return;
  within = within.shifted(wrapping_sub(0, offset));
  Interval& known = intervals_[base];
  undo_log_.push_back({.value = base, .interval = known});
  known = known.intersection(within).value_or(within.extent < known.extent ? within : known);
}

void Facts::rewind(size_t mark) {
  for (; undo_log_.size() > mark; undo_log_.pop_back()) {
    const Change& change = undo_log_.back();
    if (change.value) {
      intervals_[change.value] = change.interval;
    } else {
      ruled_out_[change.pair] = change.ruled_out;
    }
  }
}

Interval Facts::interval(Value value) const {
  if (const auto bits = function_.constant_bits(value)) return Interval{0, 0}.shifted(*bits);
  const auto [base, offset] = split_offset(function_, value);
  return intervals_.contains(base) ? intervals_[base].shifted(offset) : Interval();
}

std::optional<bool> Facts::decide(Condition condition, Value a, Value b) const {
  const auto [pair, satisfying] = outcomes(condition, a, b);
  if (const auto found = ruled_out_.find(pair); found != ruled_out_.end()) {
    const Outcomes possible = all_outcomes(a) & ~found->second;
    if ((possible & ~satisfying) == 0) return true;
    if ((possible & satisfying) == 0) return false;
  }
  if (is_float(function_[a].type)) return std::nullopt;
  if (const auto decided = decide_by_interval(condition, a, b)) return decided;
  return decide_by_interval(swapped(condition), b, a);
}

std::optional<bool> Facts::decide_by_interval(Condition condition, Value a, Value b) const {
  const Interval right = interval(b);
  if (right.extent != 0) return std::nullopt;
  for (const bool holds : {true, false}) {
    const auto within = Interval::satisfying(holds ? condition : negated(condition), right.first);
    if (within && within->contains(interval(a))) return holds;
  }
  return std::nullopt;
}

std::optional<int64_t> Facts::constant(Value value) const {
  if (const Interval known = interval(value); known.extent == 0) return known.first;
  const ir::Instruction& definition = function_[value];
  if (definition.opcode != Opcode::Compare) return std::nullopt;
  return decide(definition.condition, definition.operands[0], definition.operands[1]);
}

std::optional<bool> Facts::holds(Value condition) const {
  if (const std::optional<int64_t> bits = constant(condition)) return *bits != 0;
  return kNonZero.contains(interval(condition)) ? std::optional(true) : std::nullopt;
}

std::pair<Facts::Pair, Facts::Outcomes> Facts::outcomes(Condition condition, Value a, Value b) {
  if (b < a) {
    std::swap(a, b);
    condition = swapped(condition);
  }
  return {Pair{a.index()} << 32 | b.index(), kOutcomesOfCondition[static_cast<size_t>(condition)]};
}

Facts::Outcomes Facts::all_outcomes(Value operand) const {
  return kSame | kLess | kGreater | (is_float(function_[operand].type) ? kUnordered : 0);
}

void visit_with_facts(const ir::Function& function, const graph::DominatorTree& dominators,
                      Facts& facts, const std::function<void(ir::Block)>& visit) {
  const IdVector<ir::Block, SoleEntry> entries = find_sole_entries(function, dominators);
  IdVector<ir::Block, size_t> marks(function.blocks.size());
  for (const ir::Block block : dominators.preorder()) {
    if (const ir::Block parent = dominators.immediate_dominator(block)) facts.rewind(marks[parent]);
    if (entries[block].count == 1) facts.assume_edge(entries[block].from, entries[block].edge);
    visit(block);
    marks[block] = facts.mark();
  }
}

}  // namespace codegen::opt
