#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Decides comparisons, and picks cheaper operations, from the ranges and order of integers.
bool simplify_by_ranges(const ir::Module& module, ir::Function& function);

}  // namespace codegen::opt
