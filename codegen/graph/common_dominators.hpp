#pragma once

#include "codegen/graph/dominator_tree.hpp"

namespace codegen::graph {

class CommonDominators {
 public:
  CommonDominators(const Digraph& graph, const DominatorTree& dominators);

  // The deepest node that dominates both, which must be reachable. In logarithmic time.
  Node nearest(Node one, Node other) const;

 private:
  const DominatorTree& dominators_;
  IdVector<Node, Node> jumps_;
};

}  // namespace codegen::graph
