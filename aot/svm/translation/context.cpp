#include "aot/svm/translation/context.hpp"

#include <algorithm>
#include <string>

namespace aot::svm {
namespace {

// The last push may overshoot the limit: by a constant, or by a copy of all that is beneath it.
int64_t stack_capacity_for(const Program& program) {
  size_t largest_push = abi::kStackLimit;
  for (const Instruction& instruction : program.code) {
    largest_push = std::max(largest_push, instruction.data.size());
  }
  return static_cast<int64_t>(abi::kStackLimit + largest_push);
}

// Returns that of the heading, which follows those of the instructions.
ir::LocationId add_locations(ir::Module& module, const Program& program) {
  const uint32_t first_line = program.code.empty() ? 0 : program.code.front().line;
  const auto source = module.source_functions.add({std::string(kFunctionName), first_line});
  for (uint32_t address = 0; address < program.code.size(); ++address) {
    module.locations.add({source, program.code[address].line, address});
  }
  return module.locations.add({source, first_line});
}

}  // namespace

Context::Context(const Program& program, ir::Module& module)
    : program(program),
      module(module),
      heading(add_locations(module, program)),
      stack_capacity(stack_capacity_for(program)),
      stack{"svm.stack", 2 * static_cast<uint64_t>(stack_capacity) + abi::kStackGap,
            module.regions.add({})},
      calls{"svm.calls", uint64_t{kCallNumberSize} * abi::kMaxCallDepth, module.regions.add({})},
      state{"svm.state", kStateSize * sizeof(uint64_t), module.regions.add({})} {
  for (const Instruction& instruction : program.code) {
    if (instruction.opcode != Opcode::MoveStackPointer) continue;
    moves_sp = true;
    raises_sp |= static_cast<int64_t>(instruction.number) > 0;
  }
}

ir::FunctionId Context::declare(const rt::Function& callee) {
  return declarations_.declare(module, callee, [&](rt::Behaviour behaviour) {
    ir::Effects effects{.reads_memory = behaviour == rt::Behaviour::UsesStack,
                        .is_observable = behaviour != rt::Behaviour::Pure,
                        .never_returns = behaviour == rt::Behaviour::NeverReturns};
    if (behaviour == rt::Behaviour::UsesStack) effects.writes = {stack.region};
    return effects;
  });
}

ir::DataId Context::literal(std::string_view bytes) {
  ir::DataId& id = literals_[bytes];
  if (id) return id;
  return id = module.data.add({.name = "bytes." + std::to_string(literals_.size()),
                               .bytes = {bytes.begin(), bytes.end()},
                               .alignment = 1});
}

ir::DataId Context::data_of(Memory& memory) {
  if (memory.data) return memory.data;
  return memory.data = module.data.add(
             {.name = std::string(memory.name), .zeros = memory.size, .is_writable = true});
}

}  // namespace aot::svm
