#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Inlines the calls that are worth it, other than those of a function to itself.
bool inline_calls(ir::Module& module);

}  // namespace codegen::opt
