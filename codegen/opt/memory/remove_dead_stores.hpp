#pragma once

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// Removes stores that are overwritten unread.
bool remove_dead_stores(const ModuleEffects& effects, ir::Function& function);

}  // namespace codegen::opt
