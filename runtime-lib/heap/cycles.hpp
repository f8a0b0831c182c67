// Freeing the garbage that counts alone cannot.
#pragma once

#include <cstddef>

namespace runtime {

// Frees unreachable cycles, and tells whether there were any. A cycle that another one held through
// an object that cannot be in a cycle is left for the next time.
bool collect_cycles();

// Until none is left.
void collect_all_cycles();

// How much memory a collection would read.
size_t size_traced_for_cycles();

}  // namespace runtime
