#pragma once

#include <vector>

#include "codegen/x64/allocation/liveness.hpp"

namespace codegen::x64 {

// Values that are never live together and are copied into one another. They share a stack slot,
// and a register for as long as the allocator does not split them.
using Web = Id<struct WebTag>;

struct Segment : Interval {
  VirtualRegister value;
};

// All or part of a web. Both lists ascend.
struct Piece {
  std::vector<Segment> segments;
  std::vector<Use> uses;

  Interval extent() const { return {segments.front().from, segments.back().to}; }
};

struct Webs {
  IdVector<VirtualRegister, Web> web_of;  // None for a value that is never live.
  IdVector<Web, Piece> pieces;
};

Webs coalesce(const MachineFunction& function, const Numbering& numbering,
              const Liveness& liveness);

}  // namespace codegen::x64
