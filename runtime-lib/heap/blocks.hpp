// The memory of objects. A small block lies in a page of blocks of its size class, and is found
// through that class's free list; a large one has a span to itself. A block does not record its
// size, since the object in it can tell.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>

#include "runtime-lib/abi.hpp"
#include "runtime-lib/core/system.hpp"
#include "runtime-lib/heap/object.hpp"
#include "runtime-lib/heap/spans.hpp"

namespace runtime {

inline constexpr size_t kPageSize = 16 * kKiB;
inline constexpr size_t kPagePayloadSize = kPageSize - sizeof(Span);
inline constexpr size_t kMaxSmallSize = kKiB;
// The step between the size classes that compiled code does not allocate itself.
inline constexpr size_t kCoarseGranule = 32;

extern FreeBlock* coarse_free_lists[kMaxSmallSize / kCoarseGranule + 1];
extern SpanList pages;
extern SpanList large_blocks;

inline FreeBlock*& free_list(size_t size) {
  if (size > kMaxInlineSize) [[unlikely]] {
    return coarse_free_lists[(size + kCoarseGranule - 1) / kCoarseGranule];
  }
  return atlas_free_lists[(std::max<size_t>(size, kMinObjectSize) + kSizeGranule - 1) /
                          kSizeGranule];
}

inline void* pop_free_block(size_t size) {
  FreeBlock*& list = free_list(size);
  FreeBlock* block = list;
  if (block != nullptr) [[likely]] {
    list = block->next;
  }
  return block;
}

inline void push_free_block(FreeBlock*& list, void* block) {
  *as<FreeBlock>(block) = {kFreeHeader, list};
  list = as<FreeBlock>(block);
}

// Takes a new span if need be, but reclaims nothing. Null if there is no memory.
void* try_to_allocate_block(size_t size);

void free_large_block(void* block);

inline void free_block(void* block, size_t size) {
  if (size <= kMaxSmallSize) [[likely]] {
    push_free_block(free_list(size), block);
  } else {
    free_large_block(block);
  }
}

// Whether the free lists hold more than `size` bytes.
bool free_lists_exceed(size_t size);

// Frees the pages that are empty, and rebuilds the free lists in address order within each page.
void sweep_pages();

// Visits every block, the free ones too. The visitor must not allocate or free.
template <class Visit>
[[gnu::always_inline]] inline void for_each_block(Visit visit) {
  for (const SpanList* list : {&large_blocks, &pages}) {
    for (Span* span = list->first(); span != nullptr; span = span->next) {
      const size_t size = span->block_size;
      const char* last = span->payload() + kPagePayloadSize - size;
      for (char* block = span->payload(); block <= last; block += size) visit(as<Object>(block));
    }
  }
}

}  // namespace runtime
