#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Adds Retain and Release. From then on a Ref may no longer be dropped or kept freely.
bool insert_counts(ir::Module& module);

}  // namespace codegen::opt
