#pragma once

#include "aot/atlas/inference/flow.hpp"

namespace aot::atlas {

// For each representative shape, whether its objects can reach themselves. The objects of a cell
// are arrays of it and slots that hold it.
IdVector<ShapeId, bool> find_shapes_in_cycles(const Flow& flow);

}  // namespace aot::atlas
