#pragma once

#include <span>
#include <vector>

#include "codegen/graph/dominator_tree.hpp"

namespace codegen::graph {

// The reachable blocks that write a variable, and those that read it on entry.
struct VariableBlocks {
  std::vector<Node> writers;
  std::vector<Node> readers;

  // Report accesses in order, a block at a time.
  void write(Node block) {
    if (!was_written_in(block)) writers.push_back(block);
  }
  void read(Node block) {
    if (!was_written_in(block)) readers.push_back(block);
  }
  bool was_written_in(Node block) const { return !writers.empty() && writers.back() == block; }
};

// SSA form can be quadratic in size, as when each of a thousand nested arms writes a variable of
// its own. These say whether that is possible at all, and which variables must then stay in memory.
bool may_have_costly_variables(size_t variable_count, const Digraph& graph);
std::vector<bool> find_costly_variables(std::span<const VariableBlocks> variables,
                                        const Digraph& graph, const DominatorTree& dominators);

}  // namespace codegen::graph
