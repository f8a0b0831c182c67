#pragma once

#include <vector>

#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {

struct Layout {
  std::vector<Block> order;            // The blocks to emit. The entry is first.
  IdVector<Block, Block> destination;  // Where a jump to each block goes: empty ones are bypassed.
  // The first and last block of what an innermost loop has on its main path.
  IdVector<Block, bool> starts_inner_loop;
  IdVector<Block, bool> ends_inner_loop;
  // A short block that returns or ends an iteration. A copy of it is better than a jump to it.
  IdVector<Block, bool> is_repeatable;
};

Layout lay_out_blocks(const MachineFunction& function);

}  // namespace codegen::x64
