#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Moves pure instructions down into the only branch that uses them.
bool sink_values(ir::Function& function);

}  // namespace codegen::opt
