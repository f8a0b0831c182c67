// The passes that work on branches and arithmetic. Each has a file of its own.
#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Optimised code does not keep variables for debuggers.
bool forget_variables(ir::Function& function);

// Leads an edge past a later branch whose outcome is known for that edge.
bool thread_jumps(ir::Function& function);

// Turns several comparisons of one value with constants into a test of a range or of a bit.
bool merge_comparisons(ir::Function& function);

// Turns short branches that are likely to be mispredicted into Selects.
bool convert_ifs(ir::Function& function);

// Gives each operand of an And or Or its own branch or guard.
bool split_conditions(ir::Function& function);

// Turns a chain of tests of one value for nearby constants into a Switch.
bool form_switches(ir::Function& function);

// Replaces integer divisions and remainders by constants with multiplications and shifts.
bool expand_divisions(ir::Function& function);

// Replaces loads of data that nothing can change with what the data holds.
bool fold_data_loads(ir::Module& module);

// Recomputes a block parameter from another, where that is cheaper than passing it.
bool rederive_parameters(ir::Function& function);

// Moves pure instructions down into the only branch that uses them.
bool sink_values(ir::Function& function);

}  // namespace codegen::opt
