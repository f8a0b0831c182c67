#pragma once

#include "codegen/x64/allocation/assignment.hpp"
#include "codegen/x64/allocation/spill_slots.hpp"

namespace codegen::x64 {

// Gives every operand and block parameter its location, and inserts the moves between locations.
void rewrite_function(MachineFunction& function, const Numbering& numbering,
                      const Liveness& liveness, const Assignment& assignment,
                      const SpillSlots& slots);

}  // namespace codegen::x64
