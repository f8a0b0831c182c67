#pragma once

#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {

// Gives `machine` empty blocks with the edges, loops and estimated frequencies of the lowered
// function. Returns the IR block that each of them stands for.
IdVector<Block, ir::Block> build_control_flow(const ir::Function& function,
                                              MachineFunction& machine);

}  // namespace codegen::x64
