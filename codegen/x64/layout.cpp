// Blocks keep their order, in which loops are contiguous, with two changes. Cold blocks go last.
// And a loop is turned until it ends with a branch that can leave it, so that an iteration takes
// one jump and not two.
#include "codegen/x64/layout.hpp"

#include <algorithm>
#include <span>

namespace codegen::x64 {
namespace {

// In a longer loop one more jump does not matter.
constexpr size_t kMaxRotatedBlocks = 256;

bool is_empty(const MachineBlock& block) {
  return block.instructions.size() == 1 && block.instructions[0].op == Op::Jump;
}

IdVector<Block, Block> bypass_empty_blocks(const MachineFunction& function) {
  IdVector<Block, Block> destination(function.blocks.size());
  for (size_t index = function.blocks.size(); index-- > 0;) {
    const Block id(index);
    destination[id] = id;
    if (!is_empty(function.blocks[id])) continue;
    const Block target = function.blocks[id].successors[0];
    if (id < target) {
      destination[id] = destination[target];
    } else if (!is_empty(function.blocks[target])) {
      destination[id] = target;
    }
  }
  return destination;
}

class BlockPlacer {
 public:
  explicit BlockPlacer(const MachineFunction& function) : function_(function) {
    layout_.destination = bypass_empty_blocks(function);
    layout_.is_aligned.resize(function.blocks.size());
    for (const Block block : function.blocks.ids()) layout_.order.push_back(block);
  }

  Layout run() && {
    for (size_t index = function_.loops.size(); index-- > 0;) arrange(Loop(index));
    std::erase_if(layout_.order, [&](Block block) { return layout_.destination[block] != block; });
    std::ranges::stable_partition(layout_.order, [&](Block block) { return is_warm(block); });
    return std::move(layout_);
  }

 private:
  bool is_warm(Block block) const {
    return layout_.destination[block] == block && !function_.blocks[block].is_cold;
  }

  void arrange(Loop id) {
    const MachineLoop& loop = function_.loops[id];
    const std::span<Block> blocks(layout_.order.begin() + loop.header.index(),
                                  layout_.order.begin() + loop.last.index() + 1);
    if (blocks.size() > kMaxRotatedBlocks) return;
    const auto last_exit = std::find_if(blocks.rbegin(), blocks.rend(),
                                        [&](Block block) { return is_frequent_exit(block, id); });
    if (last_exit != blocks.rend()) std::ranges::rotate(blocks, last_exit.base());
    const auto top = std::ranges::find_if(blocks, [&](Block block) { return is_warm(block); });
    if (loop.is_innermost && top != blocks.end()) layout_.is_aligned[*top] = true;
  }

  // A branch out of the loop that most iterations pass.
  bool is_frequent_exit(Block id, Loop loop) const {
    constexpr float kMostIterations = 0.6F;
    const MachineBlock& block = function_.blocks[id];
    const MachineLoop& extent = function_.loops[loop];
    return block.loop == loop && block.instructions.back().op == Op::Branch &&
           block.frequency > kMostIterations * function_.blocks[extent.header].frequency &&
           !std::ranges::all_of(block.successors, [&](Block to) { return extent.contains(to); });
  }

  const MachineFunction& function_;
  Layout layout_;
};

}  // namespace

Layout lay_out_blocks(const MachineFunction& function) {
  return BlockPlacer(function).run();
}

}  // namespace codegen::x64
