#pragma once

#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {

// Gives every operand and block parameter a location, inserts the moves that this takes, and sets
// the function's spill size. The inputs of jumps are in their parameters' locations.
void allocate_registers(MachineFunction& function);

}  // namespace codegen::x64
