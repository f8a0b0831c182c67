// Shallow copies, of a whole object or of part of an array: the bytes are copied, and then each
// object that they point to gains a count. Only a string's text is never shared.
#include <cstddef>
#include <cstdint>

#include "runtime-lib/atlas/array.hpp"
#include "runtime-lib/atlas/string.hpp"
#include "runtime-lib/core/trap.hpp"
#include "runtime-lib/heap/allocate.hpp"

namespace runtime {
namespace {

void retain_children(Object* container) {
  for_each_child(container, [](Object* child, char*) { retain(child); });
}

Object* copy_block(Object* object) {
  const size_t size = size_of(object);
  auto* copy = as<Object>(allocate_block(size));
  copy_bytes(copy, object, size);
  copy->header = fresh_header(object->header);
  return copy;
}

String* copy_string(String* text) {
  if (text->wide == nullptr) return make_ascii_string(ascii_view(text));
  String* copy = allocate_ascii_string(text->length);
  copy->wide = as<WideText>(copy_block(as<Object>(text->wide)));
  return copy;
}

}  // namespace

Array* atlas_slice(Array* array, uint64_t from, uint64_t to) {
  if (from > to || to > array->length) {
    trap(Trap::IndexOutOfBounds, "slice ", from, "..", to, ", length ", array->length);
  }
  const size_t stride = layout_of(array->header).size;
  Array* slice = allocate_array(to - from, fresh_header(array->header));
  copy_bytes(elements_of(slice), elements_of(array) + from * stride, (to - from) * stride);
  retain_children(as<Object>(slice));
  return slice;
}

Object* atlas_copy(Object* object_or_null) {
  if (object_or_null == nullptr) return nullptr;
  if (!has_layout(object_or_null)) return as<Object>(copy_string(as<String>(object_or_null)));
  Object* copy = copy_block(object_or_null);
  retain_children(copy);
  return copy;
}

}  // namespace runtime
