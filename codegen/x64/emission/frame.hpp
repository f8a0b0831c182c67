#pragma once

#include <cstdint>
#include <vector>

#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {

inline constexpr uint32_t kPageSize = 4096;

// From high addresses to low: the return address, the saved registers, padding, the homes of
// watched variables, the spill slots, and the stack arguments of calls. There is no frame pointer,
// and nothing lives below rsp.
struct Frame {
  std::vector<Register> saved;
  uint32_t size = kWordSize;  // Of all that.
  uint32_t spill_offset = 0;  // This and the next count from the low end.
  uint32_t home_offset = 0;

  uint32_t pushed_size() const { return kWordSize * (1 + saved.size()); }
};

// Lays out the frame of an allocated function, and inserts prologues and epilogues.
Frame build_frame(MachineFunction& function);

// The registers that a call of an allocated function may change.
RegisterSet find_clobbers(const MachineFunction& function);

}  // namespace codegen::x64
