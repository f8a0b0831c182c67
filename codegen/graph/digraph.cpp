// Graph storage and searches. Each search keeps its own stack, so depth costs no machine stack.
#include "codegen/graph/digraph.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace codegen::graph {
namespace {

// Calls `enter(node, parent)` and `leave(node)` for each unvisited node that the root reaches.
template <typename Neighbours, typename Enter, typename Leave>
void search(Node root, IdVector<Node, bool>& visited, Neighbours neighbours, Enter enter,
            Leave leave) {
  if (visited[root]) return;
  std::vector<std::pair<Node, std::span<const Node>>> stack;
  const auto visit = [&](Node node, Node parent) {
    visited[node] = true;
    enter(node, parent);
    stack.emplace_back(node, neighbours(node));
  };
  visit(root, Node());
  while (!stack.empty()) {
    auto& [node, remaining] = stack.back();
    if (remaining.empty()) {
      leave(node);
      stack.pop_back();
      continue;
    }
    // Last to first, so that reverse postorder keeps the order of the arcs.
    const Node next = remaining.back();
    remaining = remaining.first(remaining.size() - 1);
    if (!visited[next]) visit(next, node);
  }
}

}  // namespace

Digraph::Adjacency::Adjacency(size_t node_count, std::span<const Arc> arcs, Node Arc::*key,
                              Node Arc::*neighbour)
    : starts(node_count + 1), neighbours(arcs.size()) {
  for (const Arc& arc : arcs) ++starts[(arc.*key).index()];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (auto arc = arcs.rbegin(); arc != arcs.rend(); ++arc) {
    neighbours[--starts[((*arc).*key).index()]] = (*arc).*neighbour;
  }
}

Digraph::Digraph(size_t node_count, std::span<const Arc> arcs)
    : forward_(node_count, arcs, &Arc::from, &Arc::to),
      backward_(node_count, arcs, &Arc::to, &Arc::from) {}

DepthFirstSearch::DepthFirstSearch(const Digraph& graph, Node root) : parent(graph.size()) {
  IdVector<Node, bool> visited(graph.size());
  search(
      root, visited, [&](Node node) { return graph.successors(node); },
      [&](Node node, Node from) {
        preorder.push_back(node);
        parent[node] = from;
      },
      [&](Node node) { postorder.push_back(node); });
}

// Kosaraju's algorithm, with the first search run backwards so that sinks come out first.
StronglyConnectedComponents::StronglyConnectedComponents(const Digraph& graph)
    : component(graph.size()), on_cycle(graph.size()) {
  std::vector<Node> finished;
  IdVector<Node, bool> visited(graph.size());
  for (const Node root : graph.nodes()) {
    search(
        root, visited, [&](Node node) { return graph.predecessors(node); }, [](Node, Node) {},
        [&](Node node) { finished.push_back(node); });
  }

  visited = IdVector<Node, bool>(graph.size());
  for (auto root = finished.rbegin(); root != finished.rend(); ++root) {
    const auto number = static_cast<uint32_t>(order.size());
    search(
        *root, visited, [&](Node node) { return graph.successors(node); },
        [&](Node node, Node) { component[node] = number; },
        [&](Node node) { order.push_back(node); });
  }

  for (const Node node : graph.nodes()) {
    const auto successors = graph.successors(node);
    on_cycle[node] = std::any_of(successors.begin(), successors.end(),
                                 [&](Node next) { return component[next] == component[node]; });
  }
}

}  // namespace codegen::graph
