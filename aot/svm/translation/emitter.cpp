#include "aot/svm/translation/emitter.hpp"

#include <optional>
#include <utility>

namespace aot::svm {

std::vector<ir::Value> Emitter::call_runtime(const rt::Function& callee,
                                             std::vector<ir::Value> arguments) {
  return call_function(context_.declare(callee), std::move(arguments));
}

void Emitter::require(ir::Value condition, Fault fault) {
  guard(condition, context_.declare(rt::kTrap), {integer(static_cast<uint8_t>(fault))});
}

ir::Value Emitter::literal(std::string_view bytes) {
  return function().address(ir::Type::Int, context_.literal(bytes));
}

ir::Value Emitter::as(ir::Type type, ir::Value value) {
  return type_of(value) == type ? value : convert(ir::Opcode::Bitcast, type, value);
}

ir::Value Emitter::address_of(Memory& memory) {
  return function().address(ir::Type::Int, context_.data_of(memory));
}

ir::MemoryAddress Emitter::state_address(ir::Variable variable) {
  return {.base = address_of(context_.state),
          .offset = static_cast<int64_t>(variable.index() * sizeof(uint64_t)),
          .region = context_.state.region};
}

void Emitter::save_state() {
  for (const ir::Variable variable : codegen::IdRange<ir::Variable>(kStateSize)) {
    store(state_address(variable), read(variable));
  }
}

void Emitter::load_state() {
  for (const ir::Variable variable : codegen::IdRange<ir::Variable>(kStateSize)) {
    set(variable, load(ir::Type::Int, state_address(variable)));
  }
}

ir::MemoryAddress Emitter::stack_address(ir::Value base, int64_t offset) {
  const std::optional<int64_t> known = function().constant_bits(base);
  return {.base = address_of(context_.stack),
          .index = known ? integer(0) : binary(ir::Opcode::Sub, integer(0), base),
          .offset = context_.stack_capacity - offset - known.value_or(0),
          .region = context_.stack.region};
}

ir::Value Emitter::stack_pointer(ir::Value base, int64_t offset) {
  const ir::MemoryAddress address = stack_address(base, offset);
  return binary(ir::Opcode::Add, binary(ir::Opcode::Add, address.base, address.index),
                address.offset);
}

ir::MemoryAddress Emitter::call_address(ir::Value depth) {
  return {.base = address_of(context_.calls),
          .index = binary(ir::Opcode::Mul, depth, kCallNumberSize),
          .region = context_.calls.region,
          .width = width_of_size(kCallNumberSize)};
}

void Emitter::push_call(ir::Value number) {
  const ir::Value depth = read(kCallDepthVariable);
  require(compare(ir::Condition::Less, depth, abi::kMaxCallDepth), Fault::CallsTooDeep);
  store(call_address(depth), number);
  set(kCallDepthVariable, binary(ir::Opcode::Add, depth, 1));
}

ir::Value Emitter::pop_call() {
  const ir::Value depth = read(kCallDepthVariable);
  require(compare(ir::Condition::Greater, depth, 0), Fault::NoCaller);
  const ir::Value remaining = binary(ir::Opcode::Sub, depth, 1);
  set(kCallDepthVariable, remaining);
  return load(ir::Type::Int, call_address(remaining));
}

}  // namespace aot::svm
