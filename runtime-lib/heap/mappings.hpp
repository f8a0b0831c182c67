// The heap's memory from the system.
#pragma once

#include <cstddef>

namespace runtime {

struct Mapping {
  char* start;  // Null if the system has no more to give.
  size_t size;
  bool is_zero;
};

// At least `size` bytes.
Mapping acquire_mapping(size_t size);
void release_mapping(char* start, size_t size);

}  // namespace runtime
