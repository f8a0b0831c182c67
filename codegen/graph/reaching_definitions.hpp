#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "codegen/graph/common_dominators.hpp"
#include "codegen/graph/merge_placement.hpp"

namespace codegen::graph {

// The heart of SSA construction: says which definition of a variable reaches a block, for one
// variable at a time. A caller that creates a merge only when it is told of one gets pruned SSA.
// Node 0 must have no predecessors.
class ReachingDefinitions {
 public:
  struct Source {
    Node block;             // None if nothing is defined on any path.
    bool is_merge = false;  // A merge at the start of the block, or else its last definition.
  };

  ReachingDefinitions(const Digraph& graph, const DominatorTree& dominators);

  // Turns to a variable that these reachable blocks define. Repeats do no harm. If the blocks
  // that read it on entry are given, ask only about them and the predecessors of merges reported.
  void select_variable(std::span<const Node> defining_blocks,
                       std::span<const Node> reading_blocks = {});
  Source at_entry(Node block);
  Source at_exit(Node block);

 private:
  // From `start` in the dominator tree's preorder, up to the next run, `block` is the nearest
  // dominator that defines or merges the variable.
  struct Run {
    uint32_t start;
    Node block;
  };

  void place_merges(Node scope);
  std::vector<Node> choose_merges(Node scope);
  std::optional<std::vector<Node>> find_live_joins(size_t budget);
  bool widen_scope();
  Source nearest_source(Node block) const;
  void divide_into_runs(std::vector<Node>& blocks);

  const Digraph& graph_;
  const DominatorTree& dominators_;
  CommonDominators common_dominators_;
  MergePlacement placement_;
  std::vector<Node> defining_blocks_;
  std::vector<Node> reading_blocks_;
  bool is_scope_a_guess_ = false;
  // A block defines, merges or needs the selected variable if its entry equals `variable_`.
  IdVector<Node, uint32_t> defines_;
  IdVector<Node, uint32_t> merges_;
  IdVector<Node, uint32_t> is_live_;
  uint32_t variable_ = 0;
  std::vector<Run> runs_;
};

}  // namespace codegen::graph
