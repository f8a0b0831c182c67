#pragma once

#include <functional>
#include <span>

#include "codegen/ir/builder.hpp"
#include "codegen/ir/clone.hpp"
#include "codegen/opt/loops/loop_nest.hpp"

namespace codegen::opt {

// What the passes that restructure loops share. They copy blocks and redirect edges without regard
// to SSA form, which is mended once for the whole function at the end.
class LoopEditor : public LoopNest {
 public:
  // Returns whether it changed the loop.
  using Edit = std::function<bool(LoopEditor&, Loop)>;

  // These skip cold loops, and return whether the function changed. The most deeply nested loops
  // come first, so that they are served before the allowance for growth runs out.
  static bool edit_all(ir::Function& function, const Edit& edit);
  static bool edit_innermost(ir::Function& function, const Edit& edit);

  // Takes that many instructions from the function's allowance, if it has them.
  bool try_to_grow(size_t instructions);

  // Every use of a value that the blocks define will see the original or copy that ran last.
  ir::Cloner copy(std::span<const ir::Block> blocks);
  // Copies the loop as code that rarely runs, and returns a block that enters the copy.
  ir::Block copy_as_fallback(Loop loop);
  // The latch must end in a Branch.
  void remove_back_edge(Loop loop);

 private:
  explicit LoopEditor(ir::Function& function);

  size_t allowance_;
  IdVector<ir::Value, ir::Value> originals_;  // Of copied values and their copies.
};

// Builds a chain of tests in place of a preheader's jump. The first to fail goes to `otherwise`.
class LoopGate : public ir::Builder {
 public:
  LoopGate(const LoopNest& nest, Loop loop, ir::Edge otherwise);

  // The jump that was replaced.
  const ir::Edge& entry() const { return entry_; }
  void require(ir::Value condition, bool expected = true);
  void require(ir::Condition condition, ir::Value left, ir::Value right) {
    require(compare(condition, left, right));
  }

 private:
  ir::Edge entry_;
  ir::Edge otherwise_;
};

}  // namespace codegen::opt
