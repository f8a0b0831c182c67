// Blocks keep their order, in which loops are contiguous, with three changes. A loop is turned
// until it ends with a branch that can leave it, so that an iteration takes one jump and not two.
// Blocks that a likelier path would have to jump over are set aside. And cold blocks go last.
#include "codegen/x64/emission/layout.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace codegen::x64 {
namespace {

// In a longer loop one more jump does not matter.
constexpr size_t kMaxRotatedBlocks = 256;
constexpr size_t kMaxBlocksSetAside = 3;
constexpr size_t kMaxRepeatedOperands = 8;
constexpr float kMostIterations = 0.6F;
// Frequencies that differ by less than this part count as equal.
constexpr float kTieMargin = 0.01F;

bool is_empty(const MachineBlock& block) {
  return block.instructions.size() == 1 && block.instructions[0].op == Op::Jump;
}

// A cycle of empty blocks keeps one of them.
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
    layout_.starts_inner_loop.resize(function.blocks.size());
    layout_.ends_inner_loop.resize(function.blocks.size());
    for (const Block block : function.blocks.ids()) {
      layout_.order.push_back(block);
      layout_.is_repeatable.add(is_worth_repeating(block));
    }
  }

  Layout run() && {
    for (size_t index = function_.loops.size(); index-- > 0;) rotate(Loop(index));
    std::erase_if(layout_.order, [&](Block block) { return layout_.destination[block] != block; });
    const auto cold = std::stable_partition(layout_.order.begin(), layout_.order.end(),
                                            [&](Block block) { return is_warm(block); });
    const std::span<Block> warm(layout_.order.begin(), cold);
    set_aside_obstacles(warm);
    mark_inner_loops(warm);
    return std::move(layout_);
  }

 private:
  bool is_warm(Block block) const {
    return layout_.destination[block] == block && !function_.blocks[block].is_cold;
  }

  bool is_worth_repeating(Block id) const {
    const MachineBlock& block = function_.blocks[id];
    size_t operands = 0;
    for (const Instruction& instruction : block.instructions) {
      operands += std::max<size_t>(instruction.inputs.size(), 1);
      if (is_call(instruction) || operands > kMaxRepeatedOperands) return false;
    }
    const auto goes_back = [&](Block to) { return layout_.destination[to] < id; };
    const Op terminator = block.instructions.back().op;
    return terminator == Op::Return ||
           (terminator == Op::Branch && std::ranges::any_of(block.successors, goes_back));
  }

  // Inner loops are turned first, which moves no block out of its loop's stretch of the order.
  void rotate(Loop id) {
    const MachineLoop& loop = function_.loops[id];
    const std::span<Block> blocks(layout_.order.begin() + loop.header.index(),
                                  layout_.order.begin() + loop.last.index() + 1);
    if (blocks.size() > kMaxRotatedBlocks) return;
    const auto last_exit = std::find_if(blocks.rbegin(), blocks.rend(),
                                        [&](Block block) { return is_frequent_exit(block, id); });
    if (last_exit != blocks.rend()) std::rotate(blocks.begin(), last_exit.base(), blocks.end());
  }

  void mark_inner_loops(std::span<const Block> blocks) {
    IdVector<Loop, bool> is_marked(function_.loops.size());
    for (size_t index = 0; index < blocks.size(); ++index) {
      const Loop loop = function_.blocks[blocks[index]].loop;
      if (!loop || !function_.loops[loop].is_innermost || is_marked[loop]) continue;
      is_marked[loop] = true;
      layout_.starts_inner_loop[blocks[index]] = true;
      while (index + 1 < blocks.size() && function_.blocks[blocks[index + 1]].loop == loop) ++index;
      layout_.ends_inner_loop[blocks[index]] = true;
    }
  }

  void set_aside_obstacles(std::span<Block> blocks) const {
    IdVector<Block, bool> stays(function_.blocks.size());
    for (size_t index = 0; index < blocks.size();
         index += 1 + count_obstacles(blocks[index], blocks.subspan(index + 1))) {
      stays[blocks[index]] = true;
    }
    std::stable_partition(blocks.begin(), blocks.end(),
                          [&](Block block) -> bool { return stays[block]; });
  }

  // How many of the following blocks keep this one from falling into a successor, and run less
  // often.
  size_t count_obstacles(Block id, std::span<const Block> following) const {
    const MachineBlock& block = function_.blocks[id];
    for (size_t count = 0; count <= kMaxBlocksSetAside && count < following.size(); ++count) {
      const auto edge = std::ranges::find(block.successors, following[count],
                                          [&](Block to) { return layout_.destination[to]; });
      if (edge != block.successors.end()) {
        if (count == 0) return 0;
        // A tie goes to a branch, which would otherwise need two jumps.
        const float fall_through = block.successors.size() == 1
                                       ? block.frequency * (1 - kTieMargin)
                                       : function_.blocks[*edge].frequency * (1 + kTieMargin);
        return function_.blocks[following[count - 1]].frequency < fall_through ? count : 0;
      }
      const Loop loop = function_.blocks[following[count]].loop;
      if (loop && !function_.loops[loop].contains(id)) break;
    }
    return 0;
  }

  // A branch out of the loop that most iterations pass.
  bool is_frequent_exit(Block id, Loop loop) const {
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
