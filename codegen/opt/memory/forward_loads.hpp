#pragma once

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// Removes loads of cells whose content is known, and stores that would not change it.
bool forward_loads(const ModuleEffects& effects, ir::Function& function);

// The same, but it adds no block parameters. This is for after counts are inserted, when a new load
// only fetches what a store overwrites, which is not worth a register all around a loop.
bool reuse_loads(const ModuleEffects& effects, ir::Function& function);

}  // namespace codegen::opt
