// The passes that clean_up repeats. Each has a file of its own.
#pragma once

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// Removes block parameters that are always one other value.
bool remove_redundant_parameters(ir::Function& function);

// Propagates constants and known bits, and applies algebraic identities.
bool simplify(ir::Function& function);

// Removes computations, guards and tests that a dominator has already made.
bool number_values(const ModuleEffects& effects, ir::Function& function);

// Removes the instructions and block parameters that no effect depends on.
bool remove_dead_code(const ModuleEffects& effects, ir::Function& function);

// Removes decided branches and guards, empty blocks, and jumps between blocks that can be one.
bool simplify_control_flow(const ir::Module& module, ir::Function& function);

}  // namespace codegen::opt
