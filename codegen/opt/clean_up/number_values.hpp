#pragma once

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// Removes computations, guards and tests that a dominator has already made.
bool number_values(const ModuleEffects& effects, ir::Function& function);

}  // namespace codegen::opt
