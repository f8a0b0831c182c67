#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Returns the fields of a small new object in place of the object.
bool unbox_results(ir::Module& module);

}  // namespace codegen::opt
