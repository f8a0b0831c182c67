// Small questions about a function's edges, and small changes to them.
#pragma once

#include <span>

#include "codegen/ir/builder.hpp"

namespace codegen::opt {

inline bool ends_in(const ir::Function& function, ir::Block block, ir::Opcode terminator) {
  return function[function[block].terminator()].opcode == terminator;
}

// What the block's Branch or Switch tests.
inline ir::Value selector_of(const ir::Function& function, const ir::BasicBlock& block) {
  return function[block.terminator()].operands[0];
}

// The index of the edge that the block's Branch or Switch takes for this value.
size_t taken_edge(const ir::Function& function, const ir::BasicBlock& block, uint64_t selector);

inline bool same_edge(const ir::Edge& a, const ir::Edge& b) {
  return a.target == b.target && a.arguments == b.arguments;
}

// How many edges enter each block.
IdVector<ir::Block, uint32_t> count_entries(const ir::Function& function);
// How many operands and edge arguments name each value.
IdVector<ir::Value, uint32_t> count_uses(ir::Function& function);

// The edges that enter each block. Adding or removing a block or an edge invalidates them.
IdVector<ir::Block, std::vector<ir::Edge*>> incoming_edges(ir::Function& function);

// Removes the marked parameters, other than the function's own, and the arguments for them.
bool remove_parameters(ir::Function& function, const IdVector<ir::Value, bool>& is_unwanted);

// Takes off the block's terminator and edges. The builder goes on there, with the same location.
ir::Builder reopen(ir::Function& function, ir::Block block);

// A new block that passes its parameters on to the target.
ir::Block add_forwarder(ir::Function& function, ir::Block target);

// Makes the block end in a jump along one of its edges.
void keep_only_edge(ir::Function& function, ir::Block block, size_t successor);

}  // namespace codegen::opt
