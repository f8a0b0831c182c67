#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Removes loads of cells whose content is known. Valid before and after counts are inserted.
bool forward_loads(ir::Module& module);

}  // namespace codegen::opt
