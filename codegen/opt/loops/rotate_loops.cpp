// The blocks from a loop's header to its first test are copied in front of the loop. The originals
// are then reached only from the latch, so they become the end of the loop: an iteration takes one
// branch in place of two, and the preheader runs only if the body does.
#include <span>

#include "codegen/opt/loops/loop_editor.hpp"
#include "codegen/opt/loops/loop_passes.hpp"

namespace codegen::opt {
namespace {

constexpr size_t kMaxRotatedSize = 32;

// Empty if the test is too far away, or comes after an inner loop.
std::span<const ir::Block> blocks_up_to_test(const LoopNest& nest, Loop loop) {
  const ir::Function& function = nest.function();
  const std::span<const ir::Block> blocks = nest.blocks(loop);
  size_t size = 0;
  for (size_t index = 0; index < blocks.size(); ++index) {
    const ir::Block block = blocks[index];
    size += function[block].instructions.size();
    if (size > kMaxRotatedSize || nest.forest().loop_of(block) != loop) break;
    if (function[block].successors.size() == 2 && nest.is_exiting(loop, block) &&
        nest.runs_every_iteration(loop, block)) {
      return blocks.first(index + 1);
    }
  }
  return {};
}

bool tests_last(const LoopNest& nest, Loop loop) {
  return nest.is_exiting(loop, nest.latch(loop)) && nest.forest().loop_of(nest.latch(loop)) == loop;
}

bool rotate(LoopEditor& editor, Loop loop) {
  if (tests_last(editor, loop)) return false;
  const std::span<const ir::Block> top = blocks_up_to_test(editor, loop);
  if (top.empty() || !editor.try_to_grow(count_instructions(editor.function(), top))) return false;
  const ir::Block entry = editor.copy(top).copy_of(editor.header(loop));
  editor.entry_edge(loop).target = entry;
  return true;
}

}  // namespace

bool rotate_loops(ir::Function& function) {
  return LoopEditor::edit_all(function, rotate);
}

}  // namespace codegen::opt
