// Reading Atto values, within the runtime.
#pragma once

#include "runtime-lib/atto/abi.hpp"
#include "runtime-lib/heap/object.hpp"

namespace runtime::atto {

inline bool is_number(Value value) {
  return (value.tag & kKindMask) <= kReal;
}

inline bool is_string(Value value) {
  return value.tag == kLiteral || value.tag == kString;
}

// Traps if it is none.
inline long double number_of(Value value) {
  if (value.tag == kWhole) return static_cast<int64_t>(value.bits);
  if (!is_number(value)) atto_trap(Fault::NotANumber);
  return Extended{value.bits, static_cast<uint16_t>(value.tag >> kExponentShift)}.number();
}

inline int64_t integer_of(Value value) {
  return value.tag == kWhole ? static_cast<int64_t>(value.bits) : truncated(number_of(value));
}

template <class T>
T* object_at(uint64_t bits) {
  return reinterpret_cast<T*>(bits);  // NOLINT(performance-no-int-to-ptr)
}

inline std::string_view text_of(Value value) {
  return ascii_view(object_at<String>(value.bits));
}

// The bits of a new kString.
uint64_t make_string(std::string_view first, std::string_view second = {});

}  // namespace runtime::atto
