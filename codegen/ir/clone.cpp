#include "codegen/ir/clone.hpp"

#include <cassert>
#include <utility>
#include <vector>

namespace codegen::ir {

void Cloner::substitute_parameters(Block original, std::span<const Value> arguments) {
  for (size_t index = 0; index < arguments.size(); ++index) {
    substitute(source_[original].parameters[index], arguments[index]);
  }
}

void Cloner::copy_blocks(std::span<const Block> blocks) {
  const auto duplicate = [&](Value& value) {
    const Value copy = target_.values.add(source_[value]);
    values_[std::exchange(value, copy)] = copy;
  };
  for (const Block block : blocks) {
    const Block copy = target_.blocks.add(source_[block]);
    blocks_[block] = copy;
    for (Value& parameter : target_[copy].parameters) duplicate(parameter);
    for (Value& instruction : target_[copy].instructions) duplicate(instruction);
  }
  for (const Block block : blocks) {
    BasicBlock& copy = target_[copy_of(block)];
    for (const Value instruction : copy.instructions) redirect_operands(instruction);
    for (Edge& edge : copy.successors) edge = copy_of(std::move(edge));
  }
}

Value Cloner::copy_instruction(Value original, Block to) {
  const Value copy = target_.values.add(source_[original]);
  redirect_operands(copy);
  target_[to].instructions.push_back(copy);
  return values_[original] = copy;
}

void Cloner::redirect_operands(Value copy) {
  // Copying a constant adds a value, so no reference to the instruction may be held meanwhile.
  std::vector<Value> operands = std::move(target_[copy].operands);
  for (Value& operand : operands) operand = copy_of(operand);
  target_[copy].operands = std::move(operands);
}

Value Cloner::copy_of(Value original) {
  if (const auto found = values_.find(original); found != values_.end()) return found->second;
  if (&source_ == &target_) return original;
  const Instruction& floating = source_[original];
  assert(floating.is_floating());
  return floating.opcode == Opcode::Constant ? target_.constant(floating.type, floating.immediate)
                                             : target_.address(floating.type, floating.data());
}

Block Cloner::copy_of(Block original) const {
  const auto found = blocks_.find(original);
  return found == blocks_.end() ? original : found->second;
}

Edge Cloner::copy_of(Edge original) {
  original.target = copy_of(original.target);
  for (Value& argument : original.arguments) argument = copy_of(argument);
  return original;
}

}  // namespace codegen::ir
