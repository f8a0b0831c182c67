#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// The block that defines each value. Constants, addresses and garbage have none.
IdVector<ir::Value, ir::Block> find_homes(const ir::Function& function);

}  // namespace codegen::opt
