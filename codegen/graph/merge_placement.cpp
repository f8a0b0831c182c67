// Merges go on the iterated dominance frontier of the definitions (Cytron et al.). The frontiers
// together can be quadratic in size, as in deeply nested loops that test last, so none is stored.
//
// Instead the arcs are sorted by their sources, in the dominator tree's preorder. Those that leave
// the blocks that a block dominates are then a range, and its frontier is the targets in that range
// that it does not strictly dominate. A segment tree finds the first arc to each. An arc that has
// been found stays out of the tree for the rest of the variable, so no work is done twice.
#include "codegen/graph/merge_placement.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace codegen::graph {

MergePlacement::MergePlacement(const Digraph& graph, const DominatorTree& dominators)
    : graph_(graph), dominators_(dominators), is_merge_(graph.size()) {
  std::vector<Reach> leaves;
  IdVector<Node, uint32_t> latest_source(graph.size());
  for (const Node source : dominators.preorder()) {
    first_arcs_.push_back(targets_.size());
    for (const Node target : graph.successors(source)) {
      const Node dominator = dominators.immediate_dominator(target);
      if (dominator == source) continue;
      const uint32_t top = dominators.preorder_index(dominator);
      const uint32_t previous =
          std::exchange(latest_source[target], dominators.preorder_index(source));
      targets_.push_back(target);
      leaves.push_back({std::max(top, previous), top});
    }
  }
  first_arcs_.push_back(targets_.size());

  leaf_count_ = std::bit_ceil(leaves.size());
  tree_.resize(2 * leaf_count_);
  std::ranges::copy(leaves, tree_.begin() + leaf_count_);
  for (size_t node = leaf_count_ - 1; node > 0; --node) tree_[node] = of_children(node);
}

MergePlacement::Merges MergePlacement::place(std::span<const Node> writers, Node scope,
                                             size_t max_inputs) {
  std::vector<Node> pending;
  for (const Node writer : writers) {
    if (dominators_.dominates(scope, writer)) pending.push_back(writer);
  }

  Merges merges;
  std::vector<std::pair<size_t, Reach>> taken;
  while (!pending.empty()) {
    Search search = search_from(pending.back(), scope);
    pending.pop_back();
    while (merges.inputs <= max_inputs) {
      const std::optional<size_t> arc = find_arc(search);
      if (!arc) break;
      search.first_arc = *arc + 1;
      taken.emplace_back(*arc, exchange_reach(*arc, Reach()));
      const Node join = targets_[*arc];
      if (is_merge_[join]) continue;
      is_merge_[join] = true;
      merges.blocks.push_back(join);
      merges.inputs += graph_.predecessors(join).size();
      pending.push_back(join);
    }
  }

  for (const auto& [arc, reach] : taken) exchange_reach(arc, reach);
  for (const Node join : merges.blocks) is_merge_[join] = false;
  return merges;
}

Node MergePlacement::find_scope(std::span<const Node> writers,
                                std::span<const Node> readers) const {
  Node scope(0);
  if (readers.empty()) return scope;
  const auto position = [&](Node block) { return dominators_.preorder_index(block); };
  const auto [first, last] = std::ranges::minmax(readers, {}, position);
  for (const Node block : writers) {
    if (position(scope) < position(block) && position(block) < position(first) &&
        dominators_.dominates(block, last)) {
      scope = block;
    }
  }
  return scope;
}

MergePlacement::Search MergePlacement::search_from(Node block, Node scope) const {
  const uint32_t position = dominators_.preorder_index(block);
  return {.first_arc = first_arcs_[position],
          .end_arc = first_arcs_[position + dominators_.subtree_size(block)],
          .block = position,
          .scope = dominators_.preorder_index(scope)};
}

// The first that the search wants. It enters each subtree that may hold one, and otherwise goes on
// to the largest subtree that starts where that one ends.
std::optional<size_t> MergePlacement::find_arc(const Search& search) const {
  size_t node = leaf_count_ + search.first_arc;
  size_t width = 1;  // How many arcs are under the node.
  while (node * width < leaf_count_ + search.end_arc) {
    const Reach& reach = tree_[node];
    if (reach.limit >= search.block || reach.target_dominator < search.scope) {
      for (++node; node % 2 == 0; node /= 2) width *= 2;
    } else if (width == 1) {
      return node - leaf_count_;
    } else {
      node *= 2;
      width /= 2;
    }
  }
  return std::nullopt;
}

MergePlacement::Reach MergePlacement::exchange_reach(size_t arc, Reach reach) {
  const size_t leaf = leaf_count_ + arc;
  std::swap(tree_[leaf], reach);
  for (size_t node = leaf / 2; node > 0 && tree_[node] != of_children(node); node /= 2) {
    tree_[node] = of_children(node);
  }
  return reach;
}

MergePlacement::Reach MergePlacement::of_children(size_t tree_node) const {
  const Reach& left = tree_[2 * tree_node];
  const Reach& right = tree_[2 * tree_node + 1];
  return {std::min(left.limit, right.limit),
          std::max(left.target_dominator, right.target_dominator)};
}

}  // namespace codegen::graph
