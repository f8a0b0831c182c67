#pragma once

#include "codegen/ir/module.hpp"
#include "codegen/x64/machine/heap_interface.hpp"
#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {

// The registers that a call of each function may change.
using ClobberTable = IdVector<ir::FunctionId, RegisterSet>;

// The machine IR of a function with a body. The module is left as it is.
MachineFunction select_instructions(const ir::Module& module, ir::FunctionId id,
                                    const HeapInterface& heap, const ClobberTable& clobbers);

}  // namespace codegen::x64
