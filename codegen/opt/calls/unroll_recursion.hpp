#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Inlines a small function that calls itself more than once into itself, one level deep.
bool unroll_recursion(ir::Module& module);

}  // namespace codegen::opt
