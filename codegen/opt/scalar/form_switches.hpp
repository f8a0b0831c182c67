#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Turns a chain of tests of one value for nearby constants into a Switch.
bool form_switches(ir::Function& function);

}  // namespace codegen::opt
