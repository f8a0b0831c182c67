// How each value may be looked at, now or after any number of copies. What nothing can observe
// need not be represented.
#pragma once

#include <cstdint>

#include "aot/atlas/inference/flow.hpp"

namespace aot::atlas {

// The ways in which a statement can look at a scalar.
enum Reading : uint8_t {
  kAsInteger = 1 << 0,  // Its bits matter, and those of 1.0 are not those of 1.
  kAsFloat32 = 1 << 1,
  kAsFloat64 = 1 << 2,
  kAsObject = 1 << 3,  // A scalar traps, and the trap depends on its kind.
  kCastToInteger = 1 << 4,
  kCastToFloat = 1 << 5,
  kAsText = 1 << 6,  // Or in another way that tells every kind apart.
};

struct Observation {
  uint8_t readings = 0;  // A set of Reading.
  KindSet companions;    // The kinds of all the values that it may be copied into.

  // Whether some reading treats two of these scalar kinds differently, given the same bits.
  bool tells_apart(KindSet kinds) const;
  bool operator==(const Observation&) const = default;
};

IdVector<ValueId, Observation> find_observations(const ValueGraph& graph, const Flow& flow);

}  // namespace aot::atlas
