// The editor remembers which values are copies of which. At the end, a value and its copies become
// one variable, and promoting the variables places the block parameters that are needed.
#include "codegen/opt/loops/loop_editor.hpp"

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "codegen/ir/edges.hpp"
#include "codegen/ir/variables.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Value;

// One pass may add this many instructions to a function, and a fraction of those it has.
constexpr size_t kBaseAllowance = 3000;
constexpr size_t kAllowanceDivisor = 8;
// Mending a copied value takes time for each loop around it.
constexpr uint32_t kMaxEditedDepth = 32;

}  // namespace

LoopEditor::LoopEditor(ir::Function& function)
    : LoopNest(function),
      allowance_(kBaseAllowance +
                 count_instructions(function, forest().order()) / kAllowanceDivisor) {}

bool LoopEditor::edit_all(ir::Function& function, const Edit& edit) {
  if (!has_cycle(function)) return false;
  LoopEditor editor(function);
  std::vector<Loop> loops;
  for (const Loop loop : editor.forest().loops()) {
    if (editor.is_cold(loop) || editor.forest().depth(loop) > kMaxEditedDepth) continue;
    loops.push_back(loop);
  }
  std::ranges::stable_sort(loops, std::greater(),
                           [&](Loop loop) { return editor.forest().depth(loop); });
  bool changed = false;
  for (const Loop loop : loops) changed |= edit(editor, loop);
  if (!changed) editor.restore();
  if (!editor.originals_.empty()) {
    ir::demote_to_variables(function, editor.originals_);
    ir::promote_variables(function);
  }
  return changed;
}

bool LoopEditor::edit_innermost(ir::Function& function, const Edit& edit) {
  return edit_all(function, [&](LoopEditor& editor, Loop loop) {
    return editor.forest().is_innermost(loop) && edit(editor, loop);
  });
}

bool LoopEditor::try_to_grow(size_t instructions) {
  if (instructions > allowance_) return false;
  allowance_ -= instructions;
  return true;
}

ir::Cloner LoopEditor::copy(std::span<const Block> blocks) {
  ir::Cloner cloner(function());
  cloner.copy_blocks(blocks);
  originals_.resize(function().values.size());
  const auto relate = [&](Value value) {
    if (!originals_[value]) originals_[value] = value;
    originals_[cloner.copy_of(value)] = originals_[value];
  };
  for (const Block block : blocks) {
    std::ranges::for_each(function()[block].parameters, relate);
    std::ranges::for_each(function()[block].instructions, relate);
  }
  return cloner;
}

Block LoopEditor::copy_as_fallback(Loop loop) {
  const ir::Cloner cloner = copy(blocks(loop));
  for (const Block block : blocks(loop)) function()[cloner.copy_of(block)].is_cold = true;
  const Block entry = function().add_block();
  function()[entry].is_cold = true;
  ir::Builder(function(), entry).jump({cloner.copy_of(header(loop)), entry_edge(loop).arguments});
  return entry;
}

void LoopEditor::remove_back_edge(Loop loop) {
  const bool repeats_if_true = function()[latch(loop)].successors[0].target == header(loop);
  keep_only_edge(function(), latch(loop), repeats_if_true ? 1 : 0);
}

LoopGate::LoopGate(const LoopNest& nest, Loop loop, ir::Edge otherwise)
    : Builder(nest.function(), nest.preheader(loop)),
      entry_(nest.entry_edge(loop)),
      otherwise_(std::move(otherwise)) {
  set_location(function()[function()[nest.latch(loop)].terminator()].location);
  function()[block()].instructions.pop_back();
}

void LoopGate::require(Value condition, bool expected) {
  const ir::Edge next{function().add_block()};
  branch(condition, expected ? next : otherwise_, expected ? otherwise_ : next);
  move_to(next.target);
}

}  // namespace codegen::opt
