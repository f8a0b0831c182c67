#pragma once

#include "codegen/x64/emission/encoder.hpp"
#include "codegen/x64/emission/frame.hpp"
#include "codegen/x64/machine/heap_interface.hpp"

namespace codegen::x64 {

// The function is allocated and has its prologues. The encoder has begun it.
void emit_function(const ir::Module& module, const HeapInterface& heap,
                   const MachineFunction& function, const Frame& frame, Encoder& encoder);

}  // namespace codegen::x64
