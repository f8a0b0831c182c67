// Lengauer and Tarjan's algorithm, with path compression. Unlike the iterative algorithm, it stays
// near linear when thousands of arms meet at one join.
#include "codegen/graph/dominator_tree.hpp"

#include <algorithm>
#include <utility>

namespace codegen::graph {
namespace {

class SemidominatorForest {
 public:
  SemidominatorForest(size_t size, std::span<const Node> preorder)
      : semidominator(size, UINT32_MAX), ancestor_(size), best_(size) {
    for (uint32_t number = 0; number < preorder.size(); ++number) {
      semidominator[preorder[number]] = number;
      best_[preorder[number]] = preorder[number];
    }
  }

  void link(Node parent, Node child) { ancestor_[child] = parent; }

  // The node with the least semidominator on the path from `node` up to, but without, its root.
  Node least_on_path(Node node) {
    if (!ancestor_[node]) return node;
    for (Node at = node; ancestor_[ancestor_[at]]; at = ancestor_[at]) path_.push_back(at);
    for (; !path_.empty(); path_.pop_back()) {
      const Node at = path_.back();
      const Node above = ancestor_[at];
      if (semidominator[best_[above]] < semidominator[best_[at]]) best_[at] = best_[above];
      ancestor_[at] = ancestor_[above];
    }
    return best_[node];
  }

  IdVector<Node, uint32_t> semidominator;  // As a preorder number.

 private:
  IdVector<Node, Node> ancestor_;
  IdVector<Node, Node> best_;
  std::vector<Node> path_;
};

IdVector<Node, Node> immediate_dominators(const Digraph& graph, const DepthFirstSearch& search) {
  const std::vector<Node>& order = search.preorder;
  SemidominatorForest forest(graph.size(), order);
  auto& semi = forest.semidominator;
  IdVector<Node, Node> dominators(graph.size());
  IdVector<Node, Node> first_waiting(graph.size());
  IdVector<Node, Node> next_waiting(graph.size());

  for (size_t number = order.size() - 1; number > 0; --number) {
    const Node node = order[number];
    const Node parent = search.parent[node];
    for (const Node predecessor : graph.predecessors(node)) {
      semi[node] = std::min(semi[node], semi[forest.least_on_path(predecessor)]);
    }
    next_waiting[node] = std::exchange(first_waiting[order[semi[node]]], node);
    forest.link(parent, node);
    for (Node at = std::exchange(first_waiting[parent], Node()); at; at = next_waiting[at]) {
      const Node least = forest.least_on_path(at);
      dominators[at] = semi[least] < semi[at] ? least : parent;
    }
  }
  for (const Node node : std::span(order).subspan(1)) {
    if (dominators[node] != order[semi[node]]) dominators[node] = dominators[dominators[node]];
  }
  return dominators;
}

}  // namespace

DominatorTree::DominatorTree(const Digraph& graph) : intervals_(graph.size()) {
  const DepthFirstSearch search(graph, Node(0));
  parents_ = immediate_dominators(graph, search);
  reverse_postorder_.assign(search.postorder.rbegin(), search.postorder.rend());
  number_tree();
}

void DominatorTree::number_tree() {
  for (auto node = reverse_postorder_.rbegin(); node != reverse_postorder_.rend(); ++node) {
    intervals_[*node].size += 1;
    if (parents_[*node]) intervals_[parents_[*node]].size += intervals_[*node].size;
  }
  preorder_.resize(reverse_postorder_.size());
  IdVector<Node, uint32_t> next_child_start(intervals_.size());
  for (const Node node : reverse_postorder_) {
    Interval& interval = intervals_[node];
    interval.start = 0;
    if (const Node parent = parents_[node]) {
      interval.start = next_child_start[parent];
      next_child_start[parent] += interval.size;
    }
    next_child_start[node] = interval.start + 1;
    preorder_[interval.start] = node;
  }
}

}  // namespace codegen::graph
