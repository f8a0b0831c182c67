#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Cancels retains against releases, and says which counts need no test for null.
bool simplify_counts(ir::Function& function);

}  // namespace codegen::opt
