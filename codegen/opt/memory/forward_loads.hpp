#pragma once

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// Removes loads of cells whose content is known. Valid before and after counts are inserted.
bool forward_loads(const ModuleEffects& effects, ir::Function& function);

}  // namespace codegen::opt
