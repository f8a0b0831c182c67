#pragma once

#include <bitset>
#include <map>

#include "aot/atlas/inference/flow.hpp"

namespace aot::atlas {

// Some of a struct's first fields, or all of an array's elements, which count as its field 0.
using FieldSet = std::bitset<64>;
inline constexpr FieldSet kAllFields{~uint64_t{0}};

// Empty for a field that is too high to be followed.
inline FieldSet only_field(uint64_t field) {
  return FieldSet(1) << field;
}

// For each fresh array or struct, which fields are written before anything can read them. Objects
// that are absent may show any of theirs as unit.
using InitialisedFields = std::map<ValueId, FieldSet>;

Flow infer_flow(const ValueGraph& graph, const InitialisedFields& initialised = {});

}  // namespace aot::atlas
