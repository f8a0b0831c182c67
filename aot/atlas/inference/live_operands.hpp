#pragma once

#include "aot/atlas/inference/value_graph.hpp"

namespace aot::atlas {

// How many operands, from the top of each block's entry stack, it or its successors may take.
// Residue lies below them, and following it would cost time in proportion to blocks times height.
IdVector<BlockId, uint32_t> live_stack_depths(const Function& function,
                                              const codegen::graph::Digraph& control_flow);

}  // namespace aot::atlas
