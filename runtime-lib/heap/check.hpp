// What --check-heap adds. A fault that it finds lies in the compiler or the runtime, never in the
// program, so it has an exit status of its own.
#pragma once

#include <cstddef>

#include "runtime-lib/abi.hpp"

namespace runtime {

inline constexpr int kHeapFaultStatus = 71;

void check_not_freed(const Object* object);

// Frees a block, but not before many others have followed it.
void quarantine(void* block, size_t size);

// After atlas_main has returned, no object may be left.
[[gnu::cold]] void check_for_leaks();

}  // namespace runtime
