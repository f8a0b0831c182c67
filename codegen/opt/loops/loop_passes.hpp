// The passes that work on loops. Each has a file of its own.
#pragma once

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// Moves invariant code to the preheader where that needs no test.
bool hoist_invariants(const ModuleEffects& effects, ir::Function& function);

// Turns a loop that tests first into a test followed by a loop that tests last.
bool rotate_loops(ir::Function& function);

// Copies a loop for each outcome of an invariant branch in it.
bool unswitch_loops(ir::Function& function);

// Tests once, before a loop, that its guards will pass and its invariant loads are valid.
bool version_loops(const ModuleEffects& effects, ir::Function& function);

// Runs only the last iteration of a loop that does nothing but count.
bool delete_loops(ir::Function& function);

// Replaces a loop that repeats a small constant number of times with copies of its body.
bool unroll_loops_fully(ir::Function& function);

// Makes a small counted loop do several iterations at once: in vectors, or else in sequence.
bool widen_loops(ir::Function& function);

// Keeps in a register an element that one iteration stores and the next loads.
bool carry_stores(ir::Function& function);

// Replaces multiples of induction variables with induction variables of their own.
bool reduce_strength(ir::Function& function);

}  // namespace codegen::opt
