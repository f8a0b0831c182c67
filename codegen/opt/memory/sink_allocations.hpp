#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Makes a function allocate for itself the blank object that is always its first argument.
bool sink_allocations(ir::Module& module);

}  // namespace codegen::opt
