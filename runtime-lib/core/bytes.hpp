// Copying and clearing, tuned for the short sizes that most objects have.
#pragma once

#include <cstddef>

namespace runtime {

// Neither needs any alignment.
template <class T>
T load(const void* address) {
  T value;
  __builtin_memcpy(&value, address, sizeof(T));  // NOLINT(bugprone-sizeof-expression)
  return value;
}

template <class T>
void store(void* address, T value) {
  __builtin_memcpy(address, &value, sizeof(T));  // NOLINT(bugprone-sizeof-expression)
}

// The ranges do not overlap.
void copy_bytes(void* destination, const void* source, size_t size);
void fill_bytes(void* destination, unsigned char byte, size_t size);

}  // namespace runtime
