#pragma once

#include <cstdint>

#include "codegen/x64/allocation/assignment.hpp"

namespace codegen::x64 {

struct SpillSlots {
  // None for a constant, and for a value that is in registers all its life.
  IdVector<VirtualRegister, Location> slot_of;
  uint32_t size = 0;
};

SpillSlots assign_spill_slots(const MachineFunction& function, const Liveness& liveness,
                              const IdVector<VirtualRegister, Web>& web_of,
                              const Assignment& assignment);

}  // namespace codegen::x64
