#pragma once

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// The blocks from which the program never returns, and never needs much more memory, so that they
// need release nothing. The blocks must be numbered in reverse postorder.
IdVector<ir::Block, bool> find_final_blocks(const ir::Function& function,
                                            const ModuleEffects& effects);

}  // namespace codegen::opt
