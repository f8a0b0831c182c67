// Small questions about a function's edges, and small changes to them.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "codegen/ir/builder.hpp"

namespace codegen::ir {

inline bool ends_in(const Function& function, Block block, Opcode terminator) {
  return function[function[block].terminator()].opcode == terminator;
}

// What the block's Branch or Switch tests.
inline Value selector_of(const Function& function, const BasicBlock& block) {
  return function[block.terminator()].operands[0];
}

// The index of the edge that the block's Branch or Switch takes for this value.
size_t taken_edge(const Function& function, const BasicBlock& block, uint64_t selector);

inline bool same_edge(const Edge& a, const Edge& b) {
  return a.target == b.target && a.arguments == b.arguments;
}

// How many edges enter each block.
IdVector<Block, uint32_t> count_entries(const Function& function);

// The edges that enter each block. Adding or removing a block or an edge invalidates them.
IdVector<Block, std::vector<Edge*>> incoming_edges(Function& function);

// Removes the marked parameters, other than the function's own, and the arguments for them.
bool remove_parameters(Function& function, const IdVector<Value, bool>& is_unwanted);

// Takes off the block's terminator and edges. The builder goes on there, with the same location.
Builder reopen(Function& function, Block block);

// Lets `emit` add instructions at the end of a finished block.
void before_terminator(Function& function, Block block, const std::function<void(Builder&)>& emit);

// A new block that passes its parameters on to the target.
Block add_forwarder(Function& function, Block target);

// Makes the block end in a jump along one of its edges.
void keep_only_edge(Function& function, Block block, size_t successor);

// Drops unreachable blocks and renumbers the others in reverse postorder.
void remove_unreachable_blocks(Function& function);

}  // namespace codegen::ir
