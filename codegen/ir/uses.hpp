// Where values are defined, and how often they are used.
#pragma once

#include <cstdint>

#include "codegen/ir/function.hpp"

namespace codegen::ir {

// The block that defines each value. Constants, addresses and garbage have none.
IdVector<Value, Block> find_homes(const Function& function);

// How many operands and edge arguments name each value.
IdVector<Value, uint32_t> count_uses(const Function& function);

}  // namespace codegen::ir
