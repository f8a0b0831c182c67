#pragma once

#include <unordered_map>
#include <vector>

#include "aot/atlas/inference/initialisation/value_numbers.hpp"

namespace aot::atlas {

// i = 0;  while i < bound { ...  i = i + 1; }
struct CountingLoop {
  BlockId header;
  std::vector<Position> latches;  // The jumps back to the header with the next count.
  BlockId exit;                   // Only the failing test leads to it.
  ValueId bound;                  // A value number. It may change between iterations.
  bool is_inclusive;              // The test is `<=`.
  bool is_signed;
};

// By the counter's value number.
std::unordered_map<ValueId, CountingLoop> find_counting_loops(const Uses& uses, const Paths& paths,
                                                              const ValueNumbers& numbers);

}  // namespace aot::atlas
