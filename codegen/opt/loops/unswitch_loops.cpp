// A branch on an invariant condition is made once, before the loop, and leads to one of two copies
// in which its outcome is fixed. One run takes one condition out of each innermost loop.
#include <vector>

#include "codegen/ir/edges.hpp"
#include "codegen/opt/loops/loop_editor.hpp"
#include "codegen/opt/loops/loop_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Value;

constexpr size_t kMaxUnswitchedSize = 120;

Value branch_condition(const ir::Function& function, Block block) {
  if (!ends_in(function, block, ir::Opcode::Branch)) return {};
  return selector_of(function, function[block]);
}

// Branches to cold code are left to versioning, which spends no effort on its second copy.
Value find_invariant_condition(const LoopNest& nest, Loop loop) {
  const ir::Function& function = nest.function();
  for (const Block block : nest.blocks(loop)) {
    const Value condition = branch_condition(function, block);
    if (!condition || !nest.is_invariant(loop, condition) || function[block].is_cold) continue;
    const std::vector<ir::Edge>& edges = function[block].successors;
    if (!function[edges[0].target].is_cold && !function[edges[1].target].is_cold) return condition;
  }
  return {};
}

bool unswitch(LoopEditor& editor, Loop loop) {
  ir::Function& function = editor.function();
  const size_t size = count_instructions(function, editor.blocks(loop));
  const Value condition = find_invariant_condition(editor, loop);
  if (!condition || size > kMaxUnswitchedSize || !editor.try_to_grow(size)) return false;

  ir::Cloner cloner = editor.copy(editor.blocks(loop));
  LoopGate gate(editor, loop, cloner.copy_of(editor.entry_edge(loop)));
  gate.require(condition);
  gate.jump(gate.entry());
  for (const Block block : editor.blocks(loop)) {
    if (branch_condition(function, block) != condition) continue;
    keep_only_edge(function, block, 0);
    keep_only_edge(function, cloner.copy_of(block), 1);
  }
  return true;
}

}  // namespace

bool unswitch_loops(ir::Function& function) {
  return LoopEditor::edit_innermost(function, unswitch);
}

}  // namespace codegen::opt
