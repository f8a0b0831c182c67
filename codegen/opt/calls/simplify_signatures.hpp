#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Removes the parameters and results of internal functions that are unused or always the same.
bool simplify_signatures(ir::Module& module);

}  // namespace codegen::opt
