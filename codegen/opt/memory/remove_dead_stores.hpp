#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Removes stores that are overwritten unread.
bool remove_dead_stores(ir::Module& module);

}  // namespace codegen::opt
