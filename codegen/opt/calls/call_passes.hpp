// The passes that work on calls. Each has a file of its own.
#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Deletes the bodies of the functions that no exported function can reach.
bool remove_dead_functions(ir::Module& module);

// Removes the parameters and results of internal functions that are unused or always the same.
bool simplify_signatures(ir::Module& module);

// Inlines the calls that are worth it, other than those of a function to itself.
bool inline_calls(ir::Module& module);

// Inlines a small function that calls itself more than once into itself, one level deep.
bool unroll_recursion(ir::Module& module);

// Turns a call of a function to itself into a jump, if nothing follows but combining its result.
bool recursion_to_loops(ir::Module& module);

// Makes the callers of a recursive function deal with its base cases themselves.
bool inline_early_exits(ir::Module& module);

}  // namespace codegen::opt
