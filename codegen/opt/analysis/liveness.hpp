#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Which of some chosen values are live between blocks. An edge's arguments are uses at the end of
// the block that it leaves. The blocks must be numbered in reverse postorder.
class Liveness {
 public:
  // A use of a value counts as a use of `subjects[value]`, if that names anything.
  Liveness(const ir::Function& function, const IdVector<ir::Value, ir::Value>& subjects);

  bool is_live_in(ir::Block block, ir::Value value) const { return test(&Run::in, block, value); }
  bool is_live_out(ir::Block block, ir::Value value) const { return test(&Run::out, block, value); }
  // The values that are live out of the block, and not into that successor.
  std::vector<ir::Value> dying_on_edge(ir::Block from, size_t successor) const;

  // Joins, with |=, the facts of the blocks that each value is live both into and out of.
  template <typename Fact>
  IdVector<ir::Value, Fact> join_over_ranges(const IdVector<ir::Block, Fact>& facts) const {
    IdVector<ir::Value, Fact> joined(slots_.size());
    for (uint32_t batch = 0; batch < runs_.size(); ++batch) {
      Members members{batch, 0};
      Fact pending{};
      const auto flush = [&] {
        for_each(members, [&](ir::Value value) { joined[value] |= pending; });
      };
      for (const Run& run : runs_[batch]) {
        const Mask through = run.in & run.out;
        if (through == 0) continue;
        if (through != members.mask) {
          flush();
          members.mask = through;
          pending = {};
        }
        for (uint32_t block = run.start; block < run.end; ++block) {
          pending |= facts[ir::Block(block)];
        }
      }
      flush();
    }
    return joined;
  }

 private:
  using Mask = uint64_t;
  static constexpr uint32_t kBatchSize = 64;
  static constexpr uint32_t kNoSlot = UINT32_MAX;
  class Solver;

  struct Members {
    uint32_t batch;
    Mask mask;
  };
  // Adjacent blocks at which the same values of a batch are live.
  struct Run {
    uint32_t start;
    uint32_t end;
    Mask in;
    Mask out;
  };

  bool test(Mask Run::*side, ir::Block block, ir::Value value) const;

  template <typename Visit>
  void for_each(Members members, Visit visit) const {
    for (Mask mask = members.mask; mask != 0; mask &= mask - 1) {
      visit(values_[members.batch * kBatchSize + std::countr_zero(mask)]);
    }
  }

  // Only the values that are used outside their own block get a slot.
  std::vector<ir::Value> values_;
  IdVector<ir::Value, uint32_t> slots_;
  std::vector<std::vector<Run>> runs_;                             // By batch, ascending.
  IdVector<ir::Block, std::vector<std::vector<Members>>> deaths_;  // By successor, or empty.
};

}  // namespace codegen::opt
