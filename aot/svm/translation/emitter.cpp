#include "aot/svm/translation/emitter.hpp"

#include <algorithm>

namespace aot::svm {
namespace {

using runtime::svm::kStackLimit;

constexpr uint32_t kCallNumberSize = 4;

// The last push may overshoot the limit: by a constant, or by a copy of all that is beneath it.
int64_t stack_capacity(const Program& program) {
  size_t largest_push = kStackLimit;
  for (const Instruction& instruction : program.code) {
    largest_push = std::max(largest_push, instruction.data.size());
  }
  return static_cast<int64_t>(kStackLimit + largest_push);
}

}  // namespace

Emitter::Emitter(const Program& program, ir::Module& module, ir::Function& function)
    : Builder(function, function.add_block()),
      module_(module),
      stack_capacity_(stack_capacity(program)),
      stack_{"svm.stack", 2 * static_cast<uint64_t>(stack_capacity_) + runtime::svm::kStackGap,
             module.regions.add({})},
      calls_{"svm.calls", uint64_t{kCallNumberSize} * runtime::svm::kMaxCallDepth,
             module.regions.add({})} {
  for (const Instruction& instruction : program.code) {
    if (instruction.opcode != Opcode::MoveStackPointer) continue;
    moves_sp_ = true;
    raises_sp_ |= static_cast<int64_t>(instruction.number) > 0;
  }
}

ir::FunctionId Emitter::declare(const rt::Function& callee) {
  return runtime_functions_.declare(module_, callee, [&](rt::Behaviour behaviour) {
    ir::Effects effects{.reads_memory = behaviour == rt::Behaviour::UsesStack,
                        .is_observable = behaviour != rt::Behaviour::Pure,
                        .never_returns = behaviour == rt::Behaviour::NeverReturns};
    if (behaviour == rt::Behaviour::UsesStack) effects.writes = {stack_.region};
    return effects;
  });
}

std::vector<ir::Value> Emitter::call_runtime(const rt::Function& callee,
                                             std::vector<ir::Value> arguments) {
  const ir::FunctionId id = declare(callee);
  return call(id, module_.functions[id].signature.results, std::move(arguments));
}

void Emitter::require(ir::Value condition, Fault fault) {
  guard(condition, declare(rt::kTrap), {integer(static_cast<uint8_t>(fault))});
}

ir::Value Emitter::constant_bytes(std::string_view bytes) {
  ir::DataId& id = constants_[bytes];
  if (!id) {
    id = module_.data.add({.name = "bytes." + std::to_string(constants_.size()),
                           .bytes = {bytes.begin(), bytes.end()},
                           .alignment = 1});
  }
  return function().address(ir::Type::Int, id);
}

ir::Value Emitter::as(ir::Type type, ir::Value value) {
  return type_of(value) == type ? value : convert(ir::Opcode::Bitcast, type, value);
}

ir::Value Emitter::address_of(Memory& memory) {
  if (!memory.data) {
    memory.data = module_.data.add(
        {.name = std::string(memory.name), .zeros = memory.size, .is_writable = true});
  }
  return function().address(ir::Type::Int, memory.data);
}

ir::MemoryAddress Emitter::stack_address(ir::Value base, int64_t offset) {
  const std::optional<int64_t> known = function().constant_bits(base);
  return {.base = address_of(stack_),
          .index = known ? integer(0) : binary(ir::Opcode::Sub, integer(0), base),
          .offset = stack_capacity_ - offset - known.value_or(0),
          .region = stack_.region};
}

ir::Value Emitter::stack_pointer(ir::Value base, int64_t offset) {
  const ir::MemoryAddress address = stack_address(base, offset);
  return binary(ir::Opcode::Add, binary(ir::Opcode::Add, address.base, address.index),
                address.offset);
}

ir::MemoryAddress Emitter::call_address(ir::Value depth) {
  return {.base = address_of(calls_),
          .index = binary(ir::Opcode::Mul, depth, kCallNumberSize),
          .region = calls_.region,
          .width = width_of_size(kCallNumberSize)};
}

}  // namespace aot::svm
