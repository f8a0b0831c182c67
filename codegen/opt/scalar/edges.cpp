#include "codegen/opt/scalar/edges.hpp"

#include <algorithm>

namespace codegen::opt {

size_t taken_edge(const ir::Function& function, const ir::BasicBlock& block, uint64_t selector) {
  if (function[block.terminator()].opcode == ir::Opcode::Branch) return selector != 0 ? 0 : 1;
  return std::min<uint64_t>(selector, block.successors.size() - 1);
}

IdVector<ir::Block, uint32_t> count_entries(const ir::Function& function) {
  IdVector<ir::Block, uint32_t> entries(function.blocks.size());
  for (const ir::BasicBlock& block : function.blocks) {
    for (const ir::Edge& edge : block.successors) ++entries[edge.target];
  }
  return entries;
}

IdVector<ir::Value, uint32_t> count_uses(ir::Function& function) {
  IdVector<ir::Value, uint32_t> uses(function.values.size());
  for (const ir::Block block : function.blocks.ids()) {
    function.for_each_use(block, [&](ir::Value use) { ++uses[use]; });
  }
  return uses;
}

IdVector<ir::Block, std::vector<ir::Edge*>> incoming_edges(ir::Function& function) {
  IdVector<ir::Block, std::vector<ir::Edge*>> incoming(function.blocks.size());
  for (ir::BasicBlock& block : function.blocks) {
    for (ir::Edge& edge : block.successors) incoming[edge.target].push_back(&edge);
  }
  return incoming;
}

bool remove_parameters(ir::Function& function, const IdVector<ir::Value, bool>& is_unwanted) {
  bool changed = false;
  const auto filter = [&](std::vector<ir::Value>& values, ir::Block target) {
    const std::vector<ir::Value>& parameters = function[target].parameters;
    size_t kept = 0;
    for (size_t index = 0; index < values.size(); ++index) {
      if (!is_unwanted[parameters[index]]) values[kept++] = values[index];
    }
    changed |= kept != values.size();
    values.resize(kept);
  };
  for (ir::BasicBlock& block : function.blocks) {
    for (ir::Edge& edge : block.successors) filter(edge.arguments, edge.target);
  }
  for (const ir::Block block : function.blocks.ids()) {
    if (block != ir::kEntryBlock) filter(function[block].parameters, block);
  }
  return changed;
}

ir::Builder reopen(ir::Function& function, ir::Block block) {
  ir::Builder builder(function, block);
  builder.set_location(function[function[block].terminator()].location);
  function[block].instructions.pop_back();
  function[block].successors.clear();
  return builder;
}

ir::Block add_forwarder(ir::Function& function, ir::Block target) {
  const ir::Block forwarder = function.add_block();
  ir::Edge edge{target, function[target].parameters};
  for (ir::Value& argument : edge.arguments) {
    argument = function.add_parameter(forwarder, function[argument].type);
  }
  ir::Builder(function, forwarder).jump(std::move(edge));
  return forwarder;
}

void keep_only_edge(ir::Function& function, ir::Block block, size_t successor) {
  ir::Instruction& terminator = function[function[block].terminator()];
  terminator.opcode = ir::Opcode::Jump;
  terminator.operands.clear();
  function[block].successors = {std::move(function[block].successors[successor])};
}

}  // namespace codegen::opt
