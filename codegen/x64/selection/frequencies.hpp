#pragma once

#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {

// Finds the cold blocks, and sets the frequency of each block and loop. `sources` gives the IR
// block that each block stands for.
void estimate_frequencies(const ir::Function& function, const IdVector<Block, ir::Block>& sources,
                          MachineFunction& machine);

}  // namespace codegen::x64
