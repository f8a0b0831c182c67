// The passes that remove allocations, loads and stores.
#pragma once

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// Replaces small objects that do not escape with one value for each field.
bool dissolve_objects(ir::Function& function);

// Makes a function allocate for itself the blank object that is always its first argument.
bool sink_allocations(ir::Module& module);

// Returns the fields of a small new object in place of the object.
bool unbox_results(ir::Module& module);

// Passes the fields of a new object in place of the object, to a function that only reads it.
bool unbox_arguments(ir::Module& module);

// Folds the first accesses to new objects, and makes their first stores Initialize.
bool initialize_objects(const ir::Module& module, ir::Function& function);

// Removes loads of cells whose content is known, and stores that would not change it.
bool forward_loads(const ModuleEffects& effects, ir::Function& function);

// The same, but it adds no block parameters. This is for after counts are inserted, when a new load
// only fetches what a store overwrites, which is not worth a register all around a loop.
bool reuse_loads(const ModuleEffects& effects, ir::Function& function);

// Reads a cell that a loop updates before the loop too, so that forward_loads, which must come
// next, can carry it in a register.
bool preload_cells(const ModuleEffects& effects, ir::Function& function);

// Removes stores that are overwritten unread.
bool remove_dead_stores(const ModuleEffects& effects, ir::Function& function);

}  // namespace codegen::opt
