#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Gives each operand of an And or Or its own branch or guard.
bool split_conditions(ir::Function& function);

}  // namespace codegen::opt
