#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Removes block parameters that are always one other value.
bool remove_redundant_parameters(ir::Function& function);

}  // namespace codegen::opt
