#pragma once

#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {

// Finds the cold blocks, and sets the frequency of each block and loop. `sources` gives the IR
// block that each block stands for. `flow` has the blocks' edges, but enters every loop at its
// header.
void estimate_frequencies(const ir::Function& function, const IdVector<Block, ir::Block>& sources,
                          const graph::Digraph& flow, MachineFunction& machine);

}  // namespace codegen::x64
