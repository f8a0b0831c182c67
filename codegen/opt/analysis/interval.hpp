#pragma once

#include <cstdint>
#include <optional>

#include "codegen/ir/opcode.hpp"

namespace codegen::opt {

// The Ints from `first` to `first + extent`, wrapping around, so that one form serves signed and
// unsigned comparisons alike. It is never empty, and by default it holds every Int.
struct Interval {
  // Those x for which `x condition right` holds, if there are any.
  static std::optional<Interval> satisfying(ir::Condition condition, int64_t right);

  uint64_t last() const { return first + extent; }
  bool contains(uint64_t value) const { return value - first <= extent; }
  bool contains(Interval other) const {
    return extent == UINT64_MAX ||
           (contains(other.first) && other.extent <= extent - (other.first - first));
  }
  Interval shifted(uint64_t offset) const { return {first + offset, extent}; }

  // None if it is empty or in two pieces.
  std::optional<Interval> intersection(Interval other) const;

  uint64_t first = 0;
  uint64_t extent = UINT64_MAX;
};

}  // namespace codegen::opt
