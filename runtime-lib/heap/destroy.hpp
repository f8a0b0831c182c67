// Freeing the objects whose counts have run out.
#pragma once

#include <cstdint>

#include "runtime-lib/heap/object.hpp"

namespace runtime {

// Dead arrays and structs whose children are still to be released. The list takes no memory of its
// own: each header holds the address of the next object above the index of its own layout. That
// leaves no room for the kind, so only a layout that holds objects may enter: how it holds them
// tells an array from a struct.
class DeadList {
 public:
  bool empty() const { return first_ == nullptr; }

  void push(Object* container) { push(container, layout_index(container->header)); }
  void push(Object* container, uint32_t layout) {
    container->header = reinterpret_cast<uintptr_t>(first_) << kAddressShift | layout;
    first_ = container;
  }

  uint32_t first_layout() const { return first_->header & kLayoutMask; }

  Object* pop() {
    Object* container = first_;
    first_ = reinterpret_cast<Object*>((container->header & ~kLayoutMask) >> kAddressShift);
    return container;
  }

 private:
  // Addresses have 47 bits, of which the lowest three are zero.
  static constexpr unsigned kAddressShift = 64 - 47;
  static constexpr uint64_t kLayoutMask = kMaxLayouts - 1;
  static_assert(kMaxLayouts <= uint64_t{kSizeGranule} << kAddressShift);

  Object* first_ = nullptr;
};

// Frees an object whose count has run out, and all that only it kept alive.
extern "C" void atlas_destroy(Object* object);
void destroy_all(DeadList dead);

inline void release(Object* object) {
  if (drop_reference(object)) atlas_destroy(object);
}

}  // namespace runtime
