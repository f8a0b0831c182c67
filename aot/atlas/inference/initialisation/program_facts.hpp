#pragma once

#include "aot/atlas/inference/flow.hpp"
#include "aot/atlas/inference/initialisation/cell_accesses.hpp"
#include "aot/atlas/inference/uses.hpp"

namespace aot::atlas {

// What is known of the whole program when initialisation is looked for. In this flow every
// fresh field and element may still show unit.
struct ProgramFacts {
  ProgramFacts(const ValueGraph& value_graph, const Flow& first_flow)
      : graph(value_graph), flow(first_flow), uses(graph), accesses(graph, flow) {}

  const ValueGraph& graph;
  const Flow& flow;
  const Uses uses;
  const CellAccesses accesses;
};

}  // namespace aot::atlas
