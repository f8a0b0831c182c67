// Allocation for the runtime's own use. Compiled code has the same quick path inline.
#pragma once

#include <cstddef>

#include "runtime-lib/heap/blocks.hpp"
#include "runtime-lib/heap/object.hpp"

namespace runtime {

// For a size that no free list can serve. It may collect cycles, and traps if there is no memory.
extern "C" void* atlas_grow_heap(size_t size);

// The block is uninitialised. It must be a valid object before the next allocation.
inline void* allocate_block(size_t size) {
  if (size <= kMaxSmallSize) {
    if (void* block = pop_free_block(size)) return block;
  }
  return atlas_grow_heap(size);
}

// The caller writes the text.
inline String* allocate_ascii_string(size_t length) {
  auto* text = as<String>(allocate_block(string_size(length)));
  *text = {make_header(ObjectKind::String), length, nullptr};
  return text;
}

}  // namespace runtime
