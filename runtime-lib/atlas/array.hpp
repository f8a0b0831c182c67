// Making arrays.
#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime-lib/abi.hpp"
#include "runtime-lib/heap/object.hpp"

namespace runtime {

// The elements hold unit.
Array* make_array(size_t length, uint64_t header);
// The caller writes every element before it allocates again.
Array* allocate_array(size_t length, uint64_t header);

// Gives strings to a new array's elements, in order.
class StringArrayWriter {
 public:
  StringArrayWriter(size_t length, uint64_t header)
      : array_(make_array(length, header)),
        cell_(elements_of(array_)),
        stride_(layout_of(header).size) {}

  void append(String* text) {
    store(cell_, text);
    cell_ += stride_;
  }

  Array* array() const { return array_; }

 private:
  Array* array_;
  char* cell_;
  size_t stride_;
};

}  // namespace runtime
