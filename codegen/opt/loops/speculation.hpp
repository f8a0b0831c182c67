#pragma once

#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "codegen/opt/loops/loop_editor.hpp"
#include "codegen/opt/loops/loop_writes.hpp"

namespace codegen::opt {

// The invariant work of an innermost loop that can be done before it, given some tests there.
class Speculation {
 public:
  // From here on, the nest takes the values that are to move for invariants.
  Speculation(const ModuleEffects& effects, LoopNest& nest, Loop loop);

  bool empty() const { return steps_.empty(); }
  // Moves the work into the gate, whose fallback must be a copy of the loop as it was.
  void apply(LoopGate& gate) const;

 private:
  struct Step {
    ir::Block block;
    ir::Value instruction;
  };

  void note_steady_parameters();
  // `are_kinds_tested` says that every check on the way here that may concern the kind of an
  // invariant object will be tested before the loop. These return whether that still holds.
  bool visit_block(ir::Block block, bool are_kinds_tested);
  bool visit_check(const Step& check, bool are_kinds_tested);

  bool keeps_edge(ir::Block from, ir::Block to) const;
  bool can_move(const ir::Instruction& instruction, bool are_kinds_tested) const;
  bool can_test_validity(const ir::Instruction& load) const;
  bool is_steady(ir::Value value) const;
  // Of a Branch, if its other edge leads to cold code.
  std::optional<size_t> usual_edge(ir::Block block) const;
  void require_validity(LoopGate& gate, const ir::Instruction& instruction) const;

  const ModuleEffects& effects_;
  LoopNest& nest_;
  ir::Function& function_;
  Loop loop_;
  LoopWrites writes_;
  std::vector<Step> steps_;
  // Values that stay in the loop, but come only from invariants and loads at such addresses. A
  // check of an invariant object's kind depends on one of these, or on an invariant.
  std::unordered_set<ir::Value> steady_;
  std::unordered_set<ir::Block> end_with_kinds_tested_;
  std::unordered_map<ir::Block, ir::Block> sole_successors_;  // Of the branches that become tests.
  std::unordered_set<ir::Block> cut_off_;                     // Then out of reach.
};

}  // namespace codegen::opt
