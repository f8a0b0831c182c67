#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Recomputes a block parameter from another, where that is cheaper than passing it.
bool rederive_parameters(ir::Function& function);

}  // namespace codegen::opt
