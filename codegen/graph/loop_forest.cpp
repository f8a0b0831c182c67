// Tarjan's loop nesting: from the innermost header outwards, walk backwards from the back edges,
// and collapse what is found into the header, so that no later walk visits it again.
#include "codegen/graph/loop_forest.hpp"

#include <algorithm>

#include "codegen/graph/disjoint_sets.hpp"

namespace codegen::graph {

LoopForest::LoopForest(const Digraph& graph, const DominatorTree& dominators)
    : innermost_(graph.size()), positions_(graph.size(), UINT32_MAX) {
  find_headers(graph, dominators);
  find_bodies(graph, dominators);
  arrange(dominators.reverse_postorder());
}

void LoopForest::find_headers(const Digraph& graph, const DominatorTree& dominators) {
  for (const Node node : dominators.reverse_postorder()) {
    const auto is_latch = [&](Node from) { return dominators.dominates(node, from); };
    if (std::ranges::any_of(graph.predecessors(node), is_latch)) {
      innermost_[node] = loops_.add({.header = node, .size = 1});
    }
  }
}

void LoopForest::find_bodies(const Digraph& graph, const DominatorTree& dominators) {
  DisjointSets<Node> collapsed(graph.size());
  std::vector<Node> pending;
  for (size_t index = loops_.size(); index-- > 0;) {
    const Loop loop(index);
    Entry& entry = loops_[loop];
    pending.push_back(entry.header);
    while (!pending.empty()) {
      const Node member = pending.back();
      pending.pop_back();
      for (const Node from : graph.predecessors(member)) {
        const Node node = collapsed.find(from);
        if (node == entry.header || !dominators.dominates(entry.header, node)) continue;
        collapsed.merge_into(entry.header, node);
        pending.push_back(node);
        if (const Loop inner = innermost_[node]) {
          loops_[inner].parent = loop;
          entry.size += loops_[inner].size;
          entry.is_innermost = false;
        } else {
          innermost_[node] = loop;
          ++entry.size;
        }
      }
    }
  }
}

void LoopForest::arrange(std::span<const Node> reverse_postorder) {
  order_.resize(reverse_postorder.size());
  IdVector<Loop, uint32_t> next_inside(loops_.size());
  uint32_t next_outside = 0;
  const auto next_in = [&](Loop loop) -> uint32_t& {
    return loop ? next_inside[loop] : next_outside;
  };
  for (const Node node : reverse_postorder) {
    const Loop loop = innermost_[node];
    if (is_header(node)) {
      Entry& entry = loops_[loop];
      entry.depth = depth(entry.parent) + 1;
      entry.start = next_inside[loop] = next_in(entry.parent);
      next_in(entry.parent) += entry.size;
    }
    positions_[node] = next_in(loop)++;
    order_[positions_[node]] = node;
  }
}

}  // namespace codegen::graph
