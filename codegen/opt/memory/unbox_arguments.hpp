#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Passes the fields of a new object in place of the object, to a function that only reads it.
bool unbox_arguments(ir::Module& module);

}  // namespace codegen::opt
