#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Folds the first accesses to new objects, and makes their first stores Initialize.
bool initialize_objects(const ir::Module& module, ir::Function& function);

}  // namespace codegen::opt
