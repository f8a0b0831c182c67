#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Makes the callers of a recursive function deal with its base cases themselves.
bool inline_early_exits(ir::Module& module);

}  // namespace codegen::opt
