#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "codegen/graph/id.hpp"

namespace codegen::graph {

using Node = Id<struct NodeTag>;

struct Arc {
  Node from;
  Node to;
};

// An immutable directed graph. Neighbours are listed in the order of the arcs, repeats included.
class Digraph {
 public:
  Digraph(size_t node_count, std::span<const Arc> arcs);

  size_t size() const { return forward_.starts.size() - 1; }
  size_t arc_count() const { return forward_.neighbours.size(); }
  IdRange<Node> nodes() const { return IdRange<Node>(size()); }
  std::span<const Node> successors(Node node) const { return forward_.of(node); }
  std::span<const Node> predecessors(Node node) const { return backward_.of(node); }

 private:
  struct Adjacency {
    Adjacency(size_t node_count, std::span<const Arc> arcs, Node Arc::*key, Node Arc::*neighbour);
    std::span<const Node> of(Node node) const {
      return {neighbours.data() + starts[node.index()],
              neighbours.data() + starts[node.index() + 1]};
    }

    std::vector<uint32_t> starts;  // Of each node's neighbours, and then their end.
    std::vector<Node> neighbours;
  };

  Adjacency forward_;
  Adjacency backward_;
};

// A depth-first search of what the root reaches.
struct DepthFirstSearch {
  DepthFirstSearch(const Digraph& graph, Node root);

  std::vector<Node> preorder;
  std::vector<Node> postorder;
  IdVector<Node, Node> parent;  // None for the root, and for what it does not reach.
};

struct StronglyConnectedComponents {
  explicit StronglyConnectedComponents(const Digraph& graph);

  // Every node. Each component's nodes are adjacent, and follow those of the components it reaches.
  std::vector<Node> order;
  IdVector<Node, uint32_t> component;  // A number that grows along `order`.
  IdVector<Node, bool> on_cycle;
};

}  // namespace codegen::graph
