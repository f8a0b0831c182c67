#pragma once

#include "aot/interpreter/atlas/heap.hpp"

namespace aot::interpreter::atlas {

// Calls the C function at `address` through libffi.
Value call_foreign(const aot::atlas::ForeignFunction& function, void* address, Operands arguments,
                   Heap& heap);

}  // namespace aot::interpreter::atlas
