#pragma once

#include <cstdint>
#include <string>

namespace codegen::x64 {

// How Allocate, Retain and Release work with the runtime. An object's first word holds its count
// minus one, in multiples of `count_unit`.
struct HeapInterface {
  int32_t count_unit;
  // A constant size up to `max_inline_size` is rounded up to `min_size` and to a multiple of
  // `size_granule`, and served from free_lists[size / size_granule], linked at `next_offset`.
  uint32_t size_granule;
  uint32_t min_size;
  uint32_t max_inline_size;
  uint32_t next_offset;
  std::string free_lists;
  std::string allocate;  // (size, first word) -> object, by the System V convention.
  // These take and return r11, accept any stack alignment, and change no other register.
  std::string refill_stub;   // rounded size -> uninitialised block
  std::string destroy_stub;  // an object whose count has run out
};

}  // namespace codegen::x64
