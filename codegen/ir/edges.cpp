#include "codegen/ir/edges.hpp"

#include <algorithm>
#include <utility>

namespace codegen::ir {

size_t taken_edge(const Function& function, const BasicBlock& block, uint64_t selector) {
  if (function[block.terminator()].opcode == Opcode::Branch) return selector != 0 ? 0 : 1;
  return std::min<uint64_t>(selector, block.successors.size() - 1);
}

IdVector<Block, uint32_t> count_entries(const Function& function) {
  IdVector<Block, uint32_t> entries(function.blocks.size());
  for (const BasicBlock& block : function.blocks) {
    for (const Edge& edge : block.successors) ++entries[edge.target];
  }
  return entries;
}

IdVector<Block, std::vector<Edge*>> incoming_edges(Function& function) {
  IdVector<Block, std::vector<Edge*>> incoming(function.blocks.size());
  for (BasicBlock& block : function.blocks) {
    for (Edge& edge : block.successors) incoming[edge.target].push_back(&edge);
  }
  return incoming;
}

bool remove_parameters(Function& function, const IdVector<Value, bool>& is_unwanted) {
  bool changed = false;
  const auto filter = [&](std::vector<Value>& values, Block target) {
    const std::vector<Value>& parameters = function[target].parameters;
    size_t kept = 0;
    for (size_t index = 0; index < values.size(); ++index) {
      if (!is_unwanted[parameters[index]]) values[kept++] = values[index];
    }
    changed |= kept != values.size();
    values.resize(kept);
  };
  for (BasicBlock& block : function.blocks) {
    for (Edge& edge : block.successors) filter(edge.arguments, edge.target);
  }
  for (const Block block : function.blocks.ids()) {
    if (block != kEntryBlock) filter(function[block].parameters, block);
  }
  return changed;
}

Builder reopen(Function& function, Block block) {
  Builder builder(function, block);
  builder.set_location(function[function[block].terminator()].location);
  function[block].instructions.pop_back();
  function[block].successors.clear();
  return builder;
}

void before_terminator(Function& function, Block block, const std::function<void(Builder&)>& emit) {
  const Value terminator = function[block].terminator();
  function[block].instructions.pop_back();
  Builder builder(function, block);
  builder.set_location(function[terminator].location);
  emit(builder);
  function[block].instructions.push_back(terminator);
}

Block add_forwarder(Function& function, Block target) {
  const Block forwarder = function.add_block();
  Edge edge{target, function[target].parameters};
  for (Value& argument : edge.arguments) {
    argument = function.add_parameter(forwarder, function[argument].type);
  }
  Builder(function, forwarder).jump(std::move(edge));
  return forwarder;
}

void keep_only_edge(Function& function, Block block, size_t successor) {
  Instruction& terminator = function[function[block].terminator()];
  terminator.opcode = Opcode::Jump;
  terminator.operands.clear();
  function[block].successors = {std::move(function[block].successors[successor])};
}

void remove_unreachable_blocks(Function& function) {
  const graph::DepthFirstSearch search(function.control_flow(), kEntryBlock);
  if (search.postorder.size() == function.blocks.size() &&
      std::is_sorted(search.postorder.rbegin(), search.postorder.rend())) {
    return;
  }
  IdVector<Block, Block> renumbered(function.blocks.size());
  IdVector<Block, BasicBlock> kept;
  for (auto block = search.postorder.rbegin(); block != search.postorder.rend(); ++block) {
    renumbered[*block] = kept.add(std::move(function[*block]));
  }
  for (BasicBlock& block : kept) {
    for (Edge& edge : block.successors) edge.target = renumbered[edge.target];
  }
  function.blocks = std::move(kept);
}

}  // namespace codegen::ir
