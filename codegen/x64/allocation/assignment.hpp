#pragma once

#include <vector>

#include "codegen/x64/allocation/piece.hpp"

namespace codegen::x64 {

struct Placement : Interval {
  Register reg;
};

// Where each value is in a register, ascending. For the rest of its life it is in its web's slot.
using Assignment = IdVector<VirtualRegister, std::vector<Placement>>;

Assignment assign_registers(const MachineFunction& function, const Numbering& numbering,
                            const Liveness& liveness, IdVector<Web, Piece> webs);

}  // namespace codegen::x64
