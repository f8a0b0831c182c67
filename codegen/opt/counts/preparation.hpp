// Puts a function into the shape that count insertion wants.
#pragma once

#include "codegen/ir/replacements.hpp"
#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// A call hands over one count for each Ref that it returns, so each needs exactly one Result.
void name_every_ref_result(const ir::Module& module, ir::Function& function);

// Gives a block that may overwrite a cell its own copies of the Refs that it takes from earlier
// blocks. Then only the copy needs a count, and the paths around the block touch none. The result
// takes the copies out again.
ir::Replacements split_live_ranges(ir::Function& function, const ModuleEffects& effects);

}  // namespace codegen::opt
