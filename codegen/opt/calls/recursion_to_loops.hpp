#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Turns a call of a function to itself into a jump, if nothing follows but combining its result.
bool recursion_to_loops(ir::Module& module);

}  // namespace codegen::opt
