#pragma once

#include <vector>

#include "codegen/x64/allocation/numbering.hpp"

namespace codegen::x64 {

// A place where it matters which location a value has: its definition, or an input.
struct Use {
  Position position;
  float cost;  // Of not having it in a register here.
  bool needs_register = false;
  // A move that runs `affinity` times is saved if it is in this register, or in its partner's.
  Register preferred = Register::None;
  VirtualRegister partner{};
  float affinity = 0;
};

struct LiveRange {
  // Ascending and apart. For a far-reaching value they may cover more than is live.
  std::vector<Interval> intervals;
  std::vector<Use> uses;  // Ascending. Those of jumps and block parameters are left out.

  bool covers(Position position) const {
    const auto found = first_ending_after(intervals, position);
    return found != intervals.end() && found->contains(position);
  }
};

struct Liveness {
  IdVector<VirtualRegister, LiveRange> ranges;
  PerRegister<std::vector<Position>> clobbers;  // Ascending.
};

Liveness compute_liveness(const MachineFunction& function, const Numbering& numbering);

}  // namespace codegen::x64
