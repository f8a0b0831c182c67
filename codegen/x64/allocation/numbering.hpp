// Places in a machine function, numbered along its blocks.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {

// An instruction takes one step of positions, and so do a block's parameters, which come first.
// Moves can be inserted only at multiples of the step.
using Position = uint32_t;

inline constexpr Position kStep = 4;
// Within a step, inputs are read at 0 and these follow.
inline constexpr Position kWritePhase = 1;  // Results, clobbers and late inputs.
inline constexpr Position kFixedResultPhase = 2;

constexpr Position step_of(Position position) {
  return position / kStep * kStep;
}

struct Interval {
  Position from;
  Position to;  // Excluded.

  bool contains(Position position) const { return from <= position && position < to; }
  bool contains(Interval other) const { return from <= other.from && other.to <= to; }
};

// The first of some ascending intervals that ends after the position.
template <typename Intervals>
auto first_ending_after(const Intervals& intervals, Position position) {
  return std::ranges::partition_point(intervals,
                                      [&](const Interval& each) { return each.to <= position; });
}

class Numbering {
 public:
  explicit Numbering(const MachineFunction& function) {
    for (const Block block : function.blocks.ids()) {
      starts_.push_back(static_cast<Position>(blocks_.size()) * kStep);
      blocks_.insert(blocks_.end(), function.blocks[block].instructions.size() + 1, block);
    }
    starts_.push_back(static_cast<Position>(blocks_.size()) * kStep);
  }

  Position length() const { return starts_.back(); }
  Position start(Block block) const { return starts_[block.index()]; }
  Position end(Block block) const { return starts_[block.index() + 1]; }
  Position terminator(Block block) const { return end(block) - kStep; }
  Interval extent(Block block) const { return {start(block), end(block)}; }
  Interval extent(const MachineLoop& loop) const { return {start(loop.header), end(loop.last)}; }

  Block block_at(Position position) const { return blocks_[position / kStep]; }
  bool is_block_boundary(Position position) const {
    return position == length() || position == start(block_at(position));
  }

 private:
  std::vector<Position> starts_;
  std::vector<Block> blocks_;  // By step.
};

}  // namespace codegen::x64
