#include "codegen/ir/builder.hpp"

#include <bit>

namespace codegen::ir {

Value Builder::append(Instruction instruction) {
  if (!instruction.location) instruction.location = location_;
  const Value value = function_.values.add(std::move(instruction));
  function_[block_].instructions.push_back(value);
  return value;
}

Value Builder::real(Type type, double value) {
  if (type == Type::F64) return function_.constant(type, std::bit_cast<int64_t>(value));
  return function_.constant(type, std::bit_cast<uint32_t>(static_cast<float>(value)));
}

Value Builder::binary(Opcode opcode, Value left, Value right) {
  return append({.opcode = opcode, .type = type_of(left), .operands = {left, right}});
}

Value Builder::convert(Opcode opcode, Type to, Value operand) {
  return append({.opcode = opcode, .type = to, .operands = {operand}});
}

Value Builder::extend(Value operand, Width width) {
  if (width == Width::Full) return operand;
  return append(
      {.opcode = Opcode::Extend, .type = Type::Int, .width = width, .operands = {operand}});
}

Value Builder::compare(Condition condition, Value left, Value right) {
  return append({.opcode = Opcode::Compare,
                 .type = Type::Int,
                 .condition = condition,
                 .operands = {left, right}});
}

Value Builder::select(Value condition, Value if_true, Value if_false) {
  return append({.opcode = Opcode::Select,
                 .type = type_of(if_true),
                 .operands = {condition, if_true, if_false}});
}

Instruction Builder::access(Opcode opcode, const MemoryAddress& address) {
  return {.opcode = opcode,
          .width = address.width,
          .entity = address.region.index(),
          .immediate = address.offset,
          .operands = {address.base, address.index ? address.index : integer(0)}};
}

Value Builder::load(Type type, const MemoryAddress& address) {
  Instruction load = access(Opcode::Load, address);
  load.type = type;
  return append(std::move(load));
}

void Builder::store(const MemoryAddress& address, Value value, Opcode opcode) {
  Instruction store = access(opcode, address);
  store.width = unsigned_width(store.width);
  store.operands.push_back(value);
  append(std::move(store));
}

Value Builder::allocate(Value size, int64_t header) {
  return append(
      {.opcode = Opcode::Allocate, .type = Type::Ref, .immediate = header, .operands = {size}});
}

std::vector<Value> Builder::call(FunctionId callee, const std::vector<Type>& results,
                                 std::vector<Value> arguments) {
  const Value call =
      append({.opcode = Opcode::Call, .entity = callee.index(), .operands = std::move(arguments)});
  std::vector<Value> values;
  values.reserve(results.size());
  for (const Type type : results) {
    values.push_back(append({.opcode = Opcode::Result,
                             .type = type,
                             .immediate = std::ssize(values),
                             .operands = {call}}));
  }
  return values;
}

void Builder::guard(Value condition, FunctionId trap, std::vector<Value> arguments) {
  arguments.insert(arguments.begin(), condition);
  append({.opcode = Opcode::Guard, .entity = trap.index(), .operands = std::move(arguments)});
}

Value Builder::get(Variable variable, Type type) {
  return append({.opcode = Opcode::GetVariable, .type = type, .immediate = variable.index()});
}

void Builder::set(Variable variable, Value value) {
  append({.opcode = Opcode::SetVariable, .immediate = variable.index(), .operands = {value}});
}

void Builder::terminate(Opcode opcode, std::vector<Value> operands, std::vector<Edge> successors) {
  append({.opcode = opcode, .operands = std::move(operands)});
  function_[block_].successors = std::move(successors);
}

}  // namespace codegen::ir
