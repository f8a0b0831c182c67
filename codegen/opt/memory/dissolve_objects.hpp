#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Replaces small objects that do not escape with one value for each field.
bool dissolve_objects(ir::Function& function);

}  // namespace codegen::opt
