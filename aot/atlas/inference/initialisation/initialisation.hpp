#pragma once

#include "aot/atlas/inference/flow_constraints.hpp"

namespace aot::atlas {

// Finds the fields and elements that are always written before anything can read them. They never
// show the unit that they start with, which spares them a tag or a null check.
InitialisedFields find_initialised_fields(const ValueGraph& graph, const Flow& flow);

}  // namespace aot::atlas
