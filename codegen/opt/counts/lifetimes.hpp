// What may happen to the heap while each Ref is live.
#pragma once

#include <algorithm>
#include <cstdint>

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// A bit for each region from which the function loads Refs. If there are too many, they share bits.
using RegionMask = uint64_t;

// Instructions are numbered from 1, in the order of the blocks.
struct Hazards {
  RegionMask overwritten = 0;
  uint32_t last_allocation = 0;  // Zero for none.

  void operator|=(const Hazards& other) {
    overwritten |= other.overwritten;
    last_allocation = std::max(last_allocation, other.last_allocation);
  }
};

struct Lifetime {
  ir::Block block;             // None unless it is a Ref that the function itself defines.
  uint32_t position = 0;       // The number of its instruction. Zero for a block parameter.
  RegionMask loaded_from = 0;  // Zero unless it is a Load.
  Hazards hazards;
};

// The blocks must be numbered in reverse postorder.
IdVector<ir::Value, Lifetime> find_lifetimes(const ir::Function& function,
                                             const ModuleEffects& effects);

}  // namespace codegen::opt
