// The passes that add and tidy reference counts. Each has a file of its own.
#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Adds Retain and Release. From then on a Ref may no longer be dropped or kept freely.
bool insert_counts(ir::Module& module);

// Cancels retains against releases, and says which counts need no test for null.
bool simplify_counts(ir::Function& function);

}  // namespace codegen::opt
