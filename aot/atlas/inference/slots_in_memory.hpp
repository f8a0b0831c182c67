#pragma once

#include <map>

#include "aot/atlas/inference/value_graph.hpp"
#include "codegen/graph/dominator_tree.hpp"

namespace aot::atlas {

struct SlotCell {
  // It may be read before any store. Otherwise its first value need not be among its kinds.
  bool needs_initial_value = false;
};

using SlotsInMemory = std::map<uint32_t, SlotCell>;  // By slot.

// Those whose address is taken, and those that would need too many merges in SSA form.
SlotsInMemory find_slots_in_memory(const Function& function,
                                   const codegen::graph::Digraph& control_flow,
                                   const codegen::graph::DominatorTree& dominators);

}  // namespace aot::atlas
