#pragma once

#include <algorithm>

#include "codegen/graph/loop_forest.hpp"
#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Never misses a cycle, and is exact if the blocks are numbered in reverse postorder.
inline bool has_cycle(const ir::Function& function) {
  for (const ir::Block block : function.blocks.ids()) {
    for (const ir::Edge& edge : function[block].successors) {
      if (edge.target.index() <= block.index()) return true;
    }
  }
  return false;
}

// A snapshot of a function's edges, dominators and loops.
struct ControlFlow {
  explicit ControlFlow(const ir::Function& function)
      : edges(function.control_flow()), dominators(edges), loops(edges, dominators) {}

  // Whether an edge that is no loop's back edge comes from a later block. The blocks must be
  // numbered in reverse postorder.
  bool has_irreducible_entry(ir::Block block) const {
    return std::ranges::any_of(edges.predecessors(block), [&](ir::Block from) {
      return block < from && !dominators.dominates(block, from);
    });
  }

  graph::Digraph edges;
  graph::DominatorTree dominators;
  graph::LoopForest loops;
};

}  // namespace codegen::opt
