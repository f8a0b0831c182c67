// The passes that work on objects and their counts. Each returns whether it changed anything.
#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Adds Retain and Release. From then on a Ref may no longer be copied or dropped freely.
bool insert_counts(ir::Module& module);
bool simplify_counts(ir::Function& function);

}  // namespace codegen::opt
