// Reading objects through their headers and layouts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "runtime-lib/abi.hpp"
#include "runtime-lib/core/bytes.hpp"

namespace runtime {

// The runtime's two marks in a header. No live object has both.
inline constexpr uint64_t kCollectorMark = 4;
inline constexpr uint64_t kPrinterMark = 8;
inline constexpr uint64_t kFreedMarks = kCollectorMark | kPrinterMark;

// The whole header of a block on a free list, and of one that --check-heap is holding back.
inline constexpr uint64_t kFreeHeader = make_header(ObjectKind::String) | kFreedMarks;
inline constexpr uint64_t kQuarantineHeader = make_header(ObjectKind::WideText) | kFreedMarks;

template <class To, class From>
To* as(From* object) {
  return reinterpret_cast<To*>(object);
}

inline ObjectKind kind_of(const Object* object) {
  return static_cast<ObjectKind>(object->header & kObjectKindMask);
}

inline bool has_layout(const Object* object) {
  return kind_of(object) == ObjectKind::Array || kind_of(object) == ObjectKind::Struct;
}

inline uint32_t layout_index(uint64_t header) {
  return header >> kLayoutShift & (kMaxLayouts - 1);
}

inline const Layout& layout_of(uint64_t header) {
  return atlas_layouts[layout_index(header)];
}

inline bool holds_objects(const Layout& layout) {
  return layout.object_count != 0 || layout.element.has_object;
}

// The header of another object like this one, with one reference.
inline uint64_t fresh_header(uint64_t header) {
  return header & (kCountUnit - 1) & ~kFreedMarks;
}

inline char* elements_of(Array* array) {
  return as<char>(array + 1);
}

inline char* bytes_of(String* text) {
  return as<char>(text + 1);
}

inline std::string_view ascii_view(String* text) {
  return {bytes_of(text), text->length};
}

constexpr size_t string_size(size_t length) {
  return sizeof(String) + length;
}

constexpr size_t wide_text_size(size_t length) {
  return sizeof(WideText) + length * sizeof(char32_t);
}

constexpr size_t array_size(size_t length, const Layout& layout) {
  return sizeof(Array) + length * layout.size;
}

inline size_t size_of(Object* object) {
  switch (kind_of(object)) {
    case ObjectKind::String: return string_size(as<String>(object)->length);
    case ObjectKind::Array: return array_size(as<Array>(object)->length, layout_of(object->header));
    case ObjectKind::Struct: return layout_of(object->header).size;
    case ObjectKind::WideText: return wide_text_size(as<WideText>(object)->length);
  }
  __builtin_unreachable();
}

// These call visit(child, slot) for each object that a field or element holds, last first.
template <class Visit>
[[gnu::always_inline]] inline void for_each_field_child(Object* structure, const Layout& layout,
                                                        Visit visit) {
  const uint32_t* offsets = layout.object_offsets;
  for (size_t i = layout.object_count; i-- > 0;) {
    char* slot = as<char>(structure) + offsets[i];
    if (auto* child = load<Object*>(slot)) visit(child, slot);
  }
}

template <class Visit>
[[gnu::always_inline]] inline void for_each_element_child(Array* array, const Layout& layout,
                                                          Visit visit) {
  if (!layout.element.has_object) return;
  const size_t stride = layout.size;
  for (char* slot = elements_of(array) + array->length * stride; slot != elements_of(array);) {
    slot -= stride;
    if (auto* child = load<Object*>(slot)) visit(child, slot);
  }
}

template <class Visit>
[[gnu::always_inline]] inline void for_each_child(Object* container, Visit visit) {
  const Layout& layout = layout_of(container->header);
  if (kind_of(container) == ObjectKind::Struct) {
    for_each_field_child(container, layout, visit);
  } else {
    for_each_element_child(as<Array>(container), layout, visit);
  }
}

inline void retain(Object* object) {
  object->header += kCountUnit;
}

// Takes one from the count, and tells whether that was the last.
inline bool drop_reference(Object* object) {
  return __builtin_sub_overflow(object->header, kCountUnit, &object->header);
}

}  // namespace runtime
