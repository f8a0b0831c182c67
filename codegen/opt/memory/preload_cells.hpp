#pragma once

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// Reads a cell that a loop updates before the loop too, so that forward_loads, which must come
// next, can carry it in a register.
bool preload_cells(const ModuleEffects& effects, ir::Function& function);

}  // namespace codegen::opt
