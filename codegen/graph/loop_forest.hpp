#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "codegen/graph/dominator_tree.hpp"

namespace codegen::graph {

using Loop = Id<struct LoopTag>;

// The natural loops of a graph, one for each node that dominates a predecessor. A cycle with
// several entries is not a loop.
class LoopForest {
 public:
  LoopForest(const Digraph& graph, const DominatorTree& dominators);

  size_t size() const { return loops_.size(); }
  // A loop comes before those inside it.
  IdRange<Loop> loops() const { return loops_.ids(); }

  Node header(Loop loop) const { return loops_[loop].header; }
  // None for an outermost loop.
  Loop parent(Loop loop) const { return loops_[loop].parent; }
  // 1 for an outermost loop, and 0 for none.
  uint32_t depth(Loop loop) const { return loop ? loops_[loop].depth : 0; }
  bool is_innermost(Loop loop) const { return loops_[loop].is_innermost; }

  // The innermost loop around the node, if any.
  Loop loop_of(Node node) const { return innermost_[node]; }
  uint32_t depth(Node node) const { return depth(loop_of(node)); }
  bool is_header(Node node) const { return loop_of(node) && header(loop_of(node)) == node; }
  // In constant time. False for a node added to the graph since.
  bool contains(Loop loop, Node node) const {
    return positions_.contains(node) && positions_[node] - loops_[loop].start < loops_[loop].size;
  }

  // The reachable nodes in reverse postorder, rearranged so that each loop's nodes are adjacent.
  // A node still follows its dominators.
  std::span<const Node> order() const { return order_; }
  uint32_t position(Node node) const { return positions_[node]; }
  // The part of order() that is in the loop or in those inside it. The header is first.
  std::span<const Node> nodes(Loop loop) const {
    return order().subspan(loops_[loop].start, loops_[loop].size);
  }

 private:
  struct Entry {
    Node header;
    Loop parent{};
    uint32_t depth = 0;
    uint32_t start = 0;
    uint32_t size = 0;
    bool is_innermost = true;
  };

  void find_headers(const Digraph& graph, const DominatorTree& dominators);
  void find_bodies(const Digraph& graph, const DominatorTree& dominators);
  void arrange(std::span<const Node> reverse_postorder);

  IdVector<Loop, Entry> loops_;
  IdVector<Node, Loop> innermost_;
  IdVector<Node, uint32_t> positions_;
  std::vector<Node> order_;
};

}  // namespace codegen::graph
