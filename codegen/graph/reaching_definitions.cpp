// Merges go on the iterated dominance frontier (Cytron et al.). A query is then a binary search
// for the nearest dominator that defines or merges, so a variable costs time in proportion to its
// own definitions and not to the size of the function.
#include "codegen/graph/reaching_definitions.hpp"

#include <algorithm>

namespace codegen::graph {

ReachingDefinitions::ReachingDefinitions(const Digraph& graph, const DominatorTree& dominators)
    : graph_(graph),
      dominators_(dominators),
      frontiers_(graph.size()),
      defines_(graph.size()),
      merges_(graph.size()) {
  for (const Node join : dominators.reverse_postorder()) {
    const Node limit = dominators.immediate_dominator(join);
    for (const Node predecessor : graph.predecessors(join)) {
      if (!dominators.is_reachable(predecessor)) continue;
      for (Node at = predecessor; at != limit; at = dominators.immediate_dominator(at)) {
        if (!frontiers_[at].empty() && frontiers_[at].back() == join) break;
        frontiers_[at].push_back(join);
      }
    }
  }
}

// The deepest definition that strictly dominates every read, or else the root. No merge outside it
// can be read, so the counter of an inner loop costs nothing in the loops around it.
Node ReachingDefinitions::find_scope(std::span<const Node> defining_blocks,
                                     std::span<const Node> reading_blocks) const {
  Node scope(0);
  if (reading_blocks.empty()) return scope;
  const auto position = [&](Node block) { return dominators_.preorder_index(block); };
  const auto [first, last] = std::ranges::minmax(reading_blocks, {}, position);
  for (const Node block : defining_blocks) {
    if (position(scope) < position(block) && position(block) < position(first) &&
        dominators_.dominates(block, last)) {
      scope = block;
    }
  }
  return scope;
}

ReachingDefinitions::Placement ReachingDefinitions::place_merges(
    std::span<const Node> defining_blocks, std::span<const Node> reading_blocks,
    size_t max_inputs) {
  ++variable_;
  const Node scope = find_scope(defining_blocks, reading_blocks);
  Placement placement;
  auto& [blocks, inputs] = placement;
  for (const Node block : defining_blocks) {
    if (std::exchange(defines_[block], variable_) != variable_) blocks.push_back(block);
  }
  for (size_t next = 0; next < blocks.size() && inputs <= max_inputs; ++next) {
    for (const Node join : frontiers_[blocks[next]]) {
      if (join == scope || !dominators_.dominates(scope, join)) continue;
      if (std::exchange(merges_[join], variable_) == variable_) continue;
      inputs += graph_.predecessors(join).size();
      if (defines_[join] != variable_) blocks.push_back(join);
    }
  }
  return placement;
}

void ReachingDefinitions::select_variable(std::span<const Node> defining_blocks,
                                          std::span<const Node> reading_blocks) {
  Placement placement = place_merges(defining_blocks, reading_blocks, SIZE_MAX);
  divide_into_runs(placement.blocks);
}

size_t ReachingDefinitions::count_merge_inputs(std::span<const Node> defining_blocks,
                                               std::span<const Node> reading_blocks, size_t limit) {
  return place_merges(defining_blocks, reading_blocks, limit).merge_inputs;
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

ReachingDefinitions::Source ReachingDefinitions::at_entry(Node block) const {
  if (merges_[block] == variable_) return {block, true};
  const Node dominator = dominators_.immediate_dominator(block);
  return dominator ? at_exit(dominator) : Source{};
}

ReachingDefinitions::Source ReachingDefinitions::at_exit(Node block) const {
  const uint32_t position = dominators_.preorder_index(block);
  const auto after = std::partition_point(runs_.begin(), runs_.end(),
                                          [&](const Run& run) { return run.start <= position; });
  const Node nearest = std::prev(after)->block;
  return {nearest, nearest && defines_[nearest] != variable_};
}

}  // namespace codegen::graph
