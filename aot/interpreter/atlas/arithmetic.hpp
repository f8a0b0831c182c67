#pragma once

#include "aot/interpreter/atlas/heap.hpp"

namespace aot::interpreter::atlas {

// An arithmetic, bitwise or comparing operation on one or two operands, read at `type`.
Value calculate(aot::atlas::Operation operation, Kind type, Operands operands, Heap& heap);

}  // namespace aot::interpreter::atlas
