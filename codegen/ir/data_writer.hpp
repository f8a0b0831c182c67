#pragma once

#include <cstring>
#include <type_traits>

#include "codegen/ir/module.hpp"

namespace codegen::ir {

// Writes a member of a structure, and extends the data with zeros as needed.
// Whole structures would bring their padding along, and the output would not be reproducible.
template <typename T>
void put(Data& data, size_t offset, const T& value) {
  static_assert(std::has_unique_object_representations_v<T>);
  if (data.bytes.size() < offset + sizeof value) data.bytes.resize(offset + sizeof value);
  std::memcpy(&data.bytes[offset], &value, sizeof value);
}

template <typename T>
void append(Data& data, const T& value) {
  put(data, data.bytes.size(), value);
}

}  // namespace codegen::ir
