#pragma once

#include <span>
#include <vector>

#include "codegen/opt/analysis/control_flow.hpp"

namespace codegen::opt {

using graph::Loop;

// A function's loops in canonical form: each header is entered by one back edge, from its latch,
// and by a jump from its preheader. This is a snapshot. A pass may go on using it for loops that it
// has not changed, to which blocks and values added since are simply outside.
class LoopNest {
 public:
  // Adds the preheaders and latches that are missing.
  explicit LoopNest(ir::Function& function);
  // Takes them out again, for a pass that has changed nothing else. The nest is then of no use.
  void restore();

  ir::Function& function() const { return function_; }
  const graph::Digraph& control_flow() const { return flow_.edges; }
  const graph::DominatorTree& dominators() const { return flow_.dominators; }
  const graph::LoopForest& forest() const { return flow_.loops; }

  // The header is first, and each block follows its dominators.
  std::span<const ir::Block> blocks(Loop loop) const { return forest().nodes(loop); }
  ir::Block header(Loop loop) const { return forest().header(loop); }
  ir::Block preheader(Loop loop) const { return dominators().immediate_dominator(header(loop)); }
  ir::Block latch(Loop loop) const;
  ir::Edge& entry_edge(Loop loop) const { return function_[preheader(loop)].successors[0]; }
  ir::Edge& back_edge(Loop loop) const;

  bool is_cold(Loop loop) const { return function_[header(loop)].is_cold; }
  bool leaves(Loop loop, const ir::Edge& edge) const {
    return !forest().contains(loop, edge.target);
  }
  bool is_exiting(Loop loop, ir::Block block) const;
  bool runs_every_iteration(Loop loop, ir::Block block) const {
    return dominators().dominates(block, latch(loop));
  }

  bool is_invariant(Loop loop, ir::Value value) const {
    return !homes_.contains(value) || !forest().contains(loop, homes_[value]);
  }
  bool has_invariant_operands(Loop loop, ir::Value instruction) const;
  // Makes the value count as defined in the loop's preheader.
  void note_hoisted(Loop loop, ir::Value value);

 private:
  struct EdgeSite {
    ir::Block from;
    size_t successor;
    ir::Edge edge;
  };

  void canonicalize();
  void lead_through_new_block(const std::vector<EdgeSite>& sites);

  ir::Function& function_;
  size_t original_block_count_;
  ControlFlow flow_;
  std::vector<EdgeSite> redirected_;  // As they were.
  IdVector<ir::Value, ir::Block> homes_;
};

// Whether an instruction may be left out of an iteration in which its result is not needed.
inline bool only_gives_value(ir::Opcode opcode) {
  return opcode == ir::Opcode::Load || ir::has_trait(opcode, ir::kPure);
}

size_t count_instructions(const ir::Function& function, std::span<const ir::Block> blocks);

}  // namespace codegen::opt
