#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Propagates constants and known bits, and applies algebraic identities.
bool simplify(ir::Function& function);

}  // namespace codegen::opt
