// Merges go on the iterated dominance frontier (Cytron et al.). A query is then a binary search
// for the nearest dominator that defines or merges, so a variable costs time in proportion to its
// own definitions and not to the size of the function.
#include "codegen/graph/reaching_definitions.hpp"

#include <algorithm>

namespace codegen::graph {

ReachingDefinitions::ReachingDefinitions(const Digraph& graph, const DominatorTree& dominators)
    : dominators_(dominators),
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

void ReachingDefinitions::select_variable(std::span<const Node> defining_blocks) {
  ++variable_;
  std::vector<Node> blocks;
  for (const Node block : defining_blocks) {
    if (std::exchange(defines_[block], variable_) != variable_) blocks.push_back(block);
  }
  for (size_t next = 0; next < blocks.size(); ++next) {
    for (const Node join : frontiers_[blocks[next]]) {
      const bool is_new = std::exchange(merges_[join], variable_) != variable_;
      if (is_new && defines_[join] != variable_) blocks.push_back(join);
    }
  }
  divide_into_runs(blocks);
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
