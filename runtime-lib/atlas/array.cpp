#include "runtime-lib/atlas/array.hpp"

#include "runtime-lib/heap/allocate.hpp"

namespace runtime {

Array* make_array(size_t length, uint64_t header) {
  auto* array = as<Array>(atlas_allocate(array_size(length, layout_of(header)), header));
  array->length = length;
  return array;
}

Array* allocate_array(size_t length, uint64_t header) {
  auto* array = as<Array>(allocate_block(array_size(length, layout_of(header))));
  *array = {header, length};
  return array;
}

}  // namespace runtime
