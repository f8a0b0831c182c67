#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Optimised code does not keep variables for debuggers.
bool forget_variables(ir::Function& function);

}  // namespace codegen::opt
