#include "codegen/ir/function.hpp"

#include <utility>

namespace codegen::ir {

Value Function::add_parameter(Block block, Type type) {
  const Value parameter = values.add({.opcode = Opcode::Parameter, .type = type});
  blocks[block].parameters.push_back(parameter);
  return parameter;
}

Value Function::constant(Type type, int64_t bits) {
  return intern({.opcode = Opcode::Constant, .type = type, .immediate = bits});
}

Value Function::address(Type type, DataId data) {
  return intern({.opcode = Opcode::Address, .type = type, .entity = data.index()});
}

Value Function::intern(Instruction floating) {
  Value& value = floating_[{floating.immediate, floating.entity, floating.opcode, floating.type}];
  if (!value) value = values.add(std::move(floating));
  return value;
}

void Function::compact() {
  IdVector<Value, Instruction> old = std::exchange(values, {});
  IdVector<Value, Value> renumbered(old.size());
  floating_.clear();
  const auto keep = [&](Value& value) {
    const Value copy = values.add(old[value]);
    renumbered[std::exchange(value, copy)] = copy;
  };
  for (BasicBlock& block : blocks) {
    for (Value& value : block.parameters) keep(value);
    for (Value& value : block.instructions) keep(value);
  }
  // Adding a constant moves the instructions, but not their lists of operands.
  const auto update = [&](std::span<Value> uses) {
    for (Value& use : uses) {
      if (!renumbered[use]) renumbered[use] = intern(old[use]);
      use = renumbered[use];
    }
  };
  for (BasicBlock& block : blocks) {
    for (const Value value : block.instructions) update(values[value].operands);
    for (Edge& edge : block.successors) update(edge.arguments);
  }
}

graph::Digraph Function::control_flow() const {
  std::vector<graph::Arc> arcs;
  for (const Block block : blocks.ids()) {
    for (const Edge& edge : blocks[block].successors) arcs.push_back({block, edge.target});
  }
  return {blocks.size(), arcs};
}

}  // namespace codegen::ir
