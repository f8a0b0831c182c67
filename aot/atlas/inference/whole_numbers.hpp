#pragma once

#include "aot/atlas/inference/flow.hpp"

namespace aot::atlas {

// Gives each whole-number constant the kind of the values that it mixes with, wherever the program
// cannot tell. `let sum = 0.0` is then a float from the start, and needs no tag.
void settle_whole_numbers(ValueGraph& graph, const Flow& flow);

// The bits that a constant has when LoadConstant gives it this kind.
uint64_t constant_bits_as(const Constant& constant, Kind kind);

}  // namespace aot::atlas
