#pragma once

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// Removes the instructions and block parameters that no effect depends on.
bool remove_dead_code(const ModuleEffects& effects, ir::Function& function);

}  // namespace codegen::opt
