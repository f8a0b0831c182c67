#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Folds the first accesses to new objects, and makes their first stores Initialize.
bool initialize_objects(ir::Function& function);

}  // namespace codegen::opt
