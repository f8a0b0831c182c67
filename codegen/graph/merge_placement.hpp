#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "codegen/graph/dominator_tree.hpp"

namespace codegen::graph {

// Finds the blocks at which different definitions of a variable meet. Each variable takes time
// roughly in proportion to its definitions and the inputs of its merges, and not to the graph.
class MergePlacement {
 public:
  struct Merges {
    std::vector<Node> blocks;
    size_t inputs = 0;
  };

  // Node 0 must have no predecessors.
  MergePlacement(const Digraph& graph, const DominatorTree& dominators);

  // The deepest writer that strictly dominates every reader, or else the root. No merge outside it
  // can be read, so the counter of an inner loop need cost nothing in the loops around it.
  Node find_scope(std::span<const Node> writers, std::span<const Node> readers) const;

  // The merges that the scope strictly dominates, of a variable that these reachable blocks write.
  // It stops early once they have more inputs than the limit.
  Merges place(std::span<const Node> writers, Node scope, size_t max_inputs = SIZE_MAX);

 private:
  // Positions in preorder that describe an arc, or by default one that no search wants. An inner
  // node of the segment tree has the least limit and the greatest dominator of the arcs under it.
  struct Reach {
    // The later of the target's immediate dominator and the source of the previous arc to it. The
    // arc puts its target in the frontiers of those dominators of its source that come after this.
    uint32_t limit = UINT32_MAX;
    uint32_t target_dominator = 0;

    bool operator==(const Reach&) const = default;
  };
  // For the frontier of a block, among what the scope dominates.
  struct Search {
    size_t first_arc;
    size_t end_arc;
    uint32_t block;
    uint32_t scope;
  };

  Search search_from(Node block, Node scope) const;
  std::optional<size_t> find_arc(const Search& search) const;
  Reach exchange_reach(size_t arc, Reach reach);
  Reach of_children(size_t tree_node) const;

  const Digraph& graph_;
  const DominatorTree& dominators_;
  std::vector<Node> targets_;         // Of the arcs, sorted by the preorder of their sources.
  std::vector<uint32_t> first_arcs_;  // Of each position in preorder, and then the arcs' count.
  size_t leaf_count_ = 0;
  std::vector<Reach> tree_;        // Node n has children 2n and 2n + 1. The root is 1.
  IdVector<Node, bool> is_merge_;  // All false between calls.
};

}  // namespace codegen::graph
