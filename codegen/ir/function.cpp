#include "codegen/ir/function.hpp"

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

std::optional<int64_t> Function::constant_bits(Value value) const {
  if (values[value].opcode != Opcode::Constant) return std::nullopt;
  return values[value].immediate;
}

graph::Digraph Function::control_flow() const {
  std::vector<graph::Arc> arcs;
  for (const Block block : blocks.ids()) {
    for (const Edge& edge : blocks[block].successors) arcs.push_back({block, edge.target});
  }
  return {blocks.size(), arcs};
}

}  // namespace codegen::ir
