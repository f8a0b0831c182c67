#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Turns several comparisons of one value with constants into a test of a range or of a bit.
bool merge_comparisons(ir::Function& function);

}  // namespace codegen::opt
