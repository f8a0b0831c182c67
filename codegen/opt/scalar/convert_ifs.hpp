#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Turns short branches that are likely to be mispredicted into Selects.
bool convert_ifs(ir::Function& function);

}  // namespace codegen::opt
