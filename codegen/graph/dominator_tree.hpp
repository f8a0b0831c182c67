#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "codegen/graph/digraph.hpp"

namespace codegen::graph {

// Dominators of the nodes that node 0 reaches.
class DominatorTree {
 public:
  explicit DominatorTree(const Digraph& graph);

  bool is_reachable(Node node) const { return intervals_[node].size != 0; }
  // None for the root.
  Node immediate_dominator(Node node) const { return parents_[node]; }
  // In constant time. A reachable node dominates itself.
  bool dominates(Node above, Node below) const {
    return intervals_[below].start - intervals_[above].start < intervals_[above].size;
  }

  // Of the graph.
  std::span<const Node> reverse_postorder() const { return reverse_postorder_; }
  // Of the tree, with siblings in reverse postorder: a node is followed by all it dominates.
  std::span<const Node> preorder() const { return preorder_; }
  uint32_t preorder_index(Node node) const { return intervals_[node].start; }
  uint32_t subtree_size(Node node) const { return intervals_[node].size; }

 private:
  struct Interval {
    uint32_t start = UINT32_MAX;
    uint32_t size = 0;
  };

  void number_tree();

  IdVector<Node, Node> parents_;
  IdVector<Node, Interval> intervals_;
  std::vector<Node> reverse_postorder_;
  std::vector<Node> preorder_;
};

}  // namespace codegen::graph
