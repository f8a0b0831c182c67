// The blocks that define or merge the variable divide the dominator tree's preorder into runs. A
// query is then a binary search for the nearest of them that dominates a block, so a variable costs
// time in proportion to its own definitions and not to the size of the function.
//
// For the same reason merges are at first placed only under the definitions' common dominator. If
// every path from there defines the variable before it is read, no query ever looks further up.
#include "codegen/graph/reaching_definitions.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace codegen::graph {
namespace {

constexpr size_t kBaseArcBudget = 64;
constexpr size_t kArcBudgetPerAccess = 8;

}  // namespace

ReachingDefinitions::ReachingDefinitions(const Digraph& graph, const DominatorTree& dominators)
    : graph_(graph),
      dominators_(dominators),
      common_dominators_(graph, dominators),
      placement_(graph, dominators),
      defines_(graph.size()),
      merges_(graph.size()),
      is_live_(graph.size()) {}

void ReachingDefinitions::select_variable(std::span<const Node> defining_blocks,
                                          std::span<const Node> reading_blocks) {
  ++variable_;
  reading_blocks_.assign(reading_blocks.begin(), reading_blocks.end());
  defining_blocks_.clear();
  for (const Node block : defining_blocks) {
    if (std::exchange(defines_[block], variable_) != variable_) defining_blocks_.push_back(block);
  }
  Node scope = placement_.find_scope(defining_blocks_, reading_blocks);
  is_scope_a_guess_ = scope == Node(0) && !defining_blocks_.empty();
  if (is_scope_a_guess_) {
    scope = defining_blocks_.front();
    for (const Node block : defining_blocks_) scope = common_dominators_.nearest(scope, block);
  }
  place_merges(scope);
}

void ReachingDefinitions::place_merges(Node scope) {
  std::vector<Node> blocks = defining_blocks_;
  for (const Node block : choose_merges(scope)) {
    merges_[block] = variable_;
    if (defines_[block] != variable_) blocks.push_back(block);
  }
  divide_into_runs(blocks);
}

// In a ladder of branches that bypass each other, even a short-lived variable has all the later
// joins on its iterated frontier. A merge at each join where it is live is then far cheaper to
// find, though some of those may have equal inputs.
std::vector<Node> ReachingDefinitions::choose_merges(Node scope) {
  if (!reading_blocks_.empty()) {
    const size_t accesses = defining_blocks_.size() + reading_blocks_.size();
    const size_t budget = kBaseArcBudget + kArcBudgetPerAccess * accesses;
    MergePlacement::Merges merges = placement_.place(defining_blocks_, scope, budget);
    if (merges.inputs <= budget) return std::move(merges.blocks);
    if (std::optional<std::vector<Node>> joins = find_live_joins(budget)) {
      is_scope_a_guess_ = false;
      return std::move(*joins);
    }
  }
  return placement_.place(defining_blocks_, scope).blocks;
}

// Walks back from the readers to the definitions. None if that takes more arcs than the budget. It
// uses up the readers, so it is tried only once for a variable.
std::optional<std::vector<Node>> ReachingDefinitions::find_live_joins(size_t budget) {
  std::vector<Node> joins;
  std::vector<Node> pending = std::exchange(reading_blocks_, {});
  while (!pending.empty()) {
    const Node block = pending.back();
    pending.pop_back();
    if (std::exchange(is_live_[block], variable_) == variable_) continue;
    const std::span<const Node> predecessors = graph_.predecessors(block);
    if (predecessors.size() > budget) return std::nullopt;
    budget -= predecessors.size();
    if (predecessors.size() > 1) joins.push_back(block);
    for (const Node from : predecessors) {
      if (dominators_.is_reachable(from) && defines_[from] != variable_) pending.push_back(from);
    }
  }
  return joins;
}

// Returns whether it could. The sources that were found before stay right.
bool ReachingDefinitions::widen_scope() {
  if (!std::exchange(is_scope_a_guess_, false)) return false;
  place_merges(Node(0));
  return true;
}

void ReachingDefinitions::divide_into_runs(std::vector<Node>& blocks) {
  const auto start = [&](Node block) { return dominators_.preorder_index(block); };
  const auto end = [&](Node block) { return start(block) + dominators_.subtree_size(block); };
  std::sort(blocks.begin(), blocks.end(), [&](Node a, Node b) { return start(a) < start(b); });

  runs_.assign(1, Run{0, Node()});
  std::vector<Node> open;
  const auto close_up_to = [&](uint32_t position) {
    while (!open.empty() && end(open.back()) <= position) {
      const uint32_t resumed_at = end(open.back());
      open.pop_back();
      runs_.push_back({resumed_at, open.empty() ? Node() : open.back()});
    }
  };
  for (const Node block : blocks) {
    close_up_to(start(block));
    open.push_back(block);
    runs_.push_back({start(block), block});
  }
  close_up_to(UINT32_MAX);
}

ReachingDefinitions::Source ReachingDefinitions::at_entry(Node block) {
  if (merges_[block] == variable_) return {block, true};
  const Node dominator = dominators_.immediate_dominator(block);
  const Source source = dominator ? nearest_source(dominator) : Source{};
  return !source.block && widen_scope() ? at_entry(block) : source;
}

ReachingDefinitions::Source ReachingDefinitions::at_exit(Node block) {
  const Source source = nearest_source(block);
  return !source.block && widen_scope() ? nearest_source(block) : source;
}

ReachingDefinitions::Source ReachingDefinitions::nearest_source(Node block) const {
  const uint32_t position = dominators_.preorder_index(block);
  const auto after = std::partition_point(runs_.begin(), runs_.end(),
                                          [&](const Run& run) { return run.start <= position; });
  const Node nearest = std::prev(after)->block;
  return {nearest, nearest && defines_[nearest] != variable_};
}

}  // namespace codegen::graph
