#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Replaces loads of data that nothing can change with what the data holds.
bool fold_data_loads(ir::Module& module);

}  // namespace codegen::opt
