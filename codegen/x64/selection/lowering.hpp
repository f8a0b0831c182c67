#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::x64 {

// Rewrites a function into the shapes that instruction selection expects. Afterwards every block is
// reachable, and the successors of a Branch or Switch have no parameters and no other predecessor.
void lower_for_selection(ir::Function& function);

}  // namespace codegen::x64
