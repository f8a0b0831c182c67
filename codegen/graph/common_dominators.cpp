// Besides its parent, each node has a jump to a higher dominator. Two jumps of one length in a row
// are spanned by a longer one, so any dominator is a logarithmic number of jumps and steps away.
#include "codegen/graph/common_dominators.hpp"

#include <cstdint>

namespace codegen::graph {

CommonDominators::CommonDominators(const Digraph& graph, const DominatorTree& dominators)
    : dominators_(dominators), jumps_(graph.size(), Node(0)) {
  IdVector<Node, uint32_t> lengths(graph.size());
  for (const Node node : dominators.preorder().subspan(1)) {
    const Node parent = dominators.immediate_dominator(node);
    const bool spans_two = lengths[parent] == lengths[jumps_[parent]];
    jumps_[node] = spans_two ? jumps_[jumps_[parent]] : parent;
    lengths[node] = spans_two ? 2 * lengths[parent] + 1 : 1;
  }
}

Node CommonDominators::nearest(Node one, Node other) const {
  while (!dominators_.dominates(one, other)) {
    const bool may_overshoot = dominators_.dominates(jumps_[one], other);
    one = may_overshoot ? dominators_.immediate_dominator(one) : jumps_[one];
  }
  return one;
}

}  // namespace codegen::graph
