#pragma once

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// Whether it yields a Ref that comes without a count.
inline bool copies_ref(const ir::Instruction& instruction) {
  return instruction.type == ir::Type::Ref &&
         (instruction.opcode == ir::Opcode::Load || instruction.opcode == ir::Opcode::Select);
}

// For each Ref, the value whose count keeps its object alive:
//   itself         it is owned, and holds a count of its own
//   another value  it is borrowed, and that owned value must live as long as it does
//   none           it is null or immortal, or is borrowed from the caller or from static data
using Keepers = IdVector<ir::Value, ir::Value>;

// The blocks must be numbered in reverse postorder.
Keepers infer_keepers(const ir::Function& function, const ModuleEffects& effects);

}  // namespace codegen::opt
