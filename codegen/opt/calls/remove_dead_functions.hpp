#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Deletes the bodies of the functions that no exported function can reach.
bool remove_dead_functions(ir::Module& module);

}  // namespace codegen::opt
