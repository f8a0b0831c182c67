#pragma once

#include "codegen/x64/encoder.hpp"
#include "codegen/x64/frame.hpp"

namespace codegen::x64 {

void emit_function(const ir::Module& module, const HeapInterface& heap,
                   const MachineFunction& function, const Frame& frame, Encoder& encoder);

}  // namespace codegen::x64
