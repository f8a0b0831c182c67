#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Removes decided branches and guards, empty blocks, and jumps between blocks that can be one.
bool simplify_control_flow(const ir::Module& module, ir::Function& function);

}  // namespace codegen::opt
