#pragma once

#include "aot/interpreter/atlas/heap.hpp"

namespace aot::interpreter::atlas {

// The target is a number type, bool, char or string.
Value cast(const Value& operand, Kind target, Heap& heap);

// Rounds towards zero and stops at the ends of the integer type's range. NaN gives 0.
Value saturate(double number, Kind type);

}  // namespace aot::interpreter::atlas
