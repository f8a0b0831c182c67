// What the allocator gives registers to.
#pragma once

#include <vector>

#include "codegen/x64/allocation/liveness.hpp"

namespace codegen::x64 {

// Values that are never live together and are copied into one another. They share a stack slot,
// and a register for as long as the allocator does not split them.
using Web = Id<struct WebTag>;

// A stretch in which a web holds one of its values.
struct Segment : Interval {
  VirtualRegister value;
};

// All or part of a web. Both lists ascend.
struct Piece {
  std::vector<Segment> segments;
  std::vector<Use> uses;

  Interval extent() const { return {segments.front().from, segments.back().to}; }
};

}  // namespace codegen::x64
