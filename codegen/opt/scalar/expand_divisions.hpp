#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Replaces integer divisions and remainders by constants with multiplications and shifts.
bool expand_divisions(ir::Function& function);

}  // namespace codegen::opt
