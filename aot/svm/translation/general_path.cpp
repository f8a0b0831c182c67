// A table leads to a block for each instruction. The block calls a step, and jumps to the next.
// Steps are named after their instructions, and take as an argument any operand that varies widely.

#include "aot/svm/translation/general_path.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "aot/svm/text_writer.hpp"
#include "aot/svm/translation/effects.hpp"

namespace aot::svm {
namespace {

class GeneralPath {
 public:
  GeneralPath(Emitter& out, const Flow& flow)
      : out_(out),
        context_(out.context()),
        code_(context_.program.code),
        flow_(flow),
        exit_(out.add_block(1)) {}

  void emit() {
    for (uint32_t address = 0; address < code_.size(); ++address) {
      blocks_.push_back(flow_.is_entry(address) ? ir::Block() : out_.add_block());
    }
    emit_table();
    out_.move_to(exit_);
    out_.return_values({out_.parameter(0, exit_)});

    for (uint32_t address = 0; address < code_.size(); ++address) {
      if (!blocks_[address]) continue;
      out_.move_to(blocks_[address]);
      out_.set_location(Context::location_of(address));
      emit_instruction(address);
    }
  }

 private:
  // The fast path keeps the entries, and the addresses past the end, to itself.
  void emit_table() {
    const ir::Block never = out_.add_cold_block();
    std::vector<ir::Edge> rows(blocks_.size() + 1, {never});
    for (size_t address = 0; address < blocks_.size(); ++address) {
      if (blocks_[address]) rows[address].target = blocks_[address];
    }
    out_.switch_on(out_.parameter(0), std::move(rows));
    out_.move_to(never);
    out_.unreachable();
  }

  ir::Edge edge_to(uint64_t address) {
    if (address < code_.size() && blocks_[address]) return {blocks_[address]};
    return {exit_, {out_.integer(static_cast<int64_t>(address))}};
  }

  ir::Edge edge_to_computed_address() {
    const ir::MemoryAddress target = out_.state_address(register_variable(kAddressRegister));
    return {exit_, {out_.load(ir::Type::Int, target)}};
  }

  // Every RET is an entry, so none is met here.
  void emit_instruction(uint32_t address) {
    const Instruction& instruction = code_[address];
    switch (instruction.opcode) {
      using enum Opcode;
      case Halt: return out_.jump(edge_to(code_.size()));
      case Call: push_call(address); [[fallthrough]];
      case Jump: return out_.jump(edge_to(instruction.number));
      case Goto: return out_.jump(edge_to_computed_address());
      case GotoIfZero:
      case GotoIfNotZero: return branch(address, edge_to_computed_address());
      case JumpIfZero:
      case JumpIfNotZero: return branch(address, edge_to(instruction.number));
      default: emit_step(address); out_.jump(edge_to(address + 1));
    }
  }

  void emit_step(uint32_t address) {
    const Instruction& instruction = code_[address];
    if (const std::optional<Fault> fault = certain_fault(instruction)) {
      return out_.require(out_.integer(0), *fault);
    }
    switch (instruction.opcode) {
      using enum Opcode;
      case Nop: return;
      case Move:
        return out_.store(out_.state_address(register_variable(instruction.register_number)),
                          bits_in(instruction));
      case ProgramCounter: return push_scalar(out_.integer(address + 1), Type::Usize);
      case Push: return push_scalar(bits_in(instruction), instruction.type);
      case PushList:
      case PushBytes: return push_bytes(instruction.data);
      default:
        call_step(instruction_text(context_.program, address), {},
                  [&](Emitter& step, Stack& stack) { emit_effect(step, stack, address); });
    }
  }

  ir::Value bits_in(const Instruction& instruction) {
    return out_.integer(static_cast<int64_t>(from_big_endian(instruction.data)));
  }

  void push_scalar(ir::Value bits, Type type) {
    call_step(fmt::format("PUSH {}", name_of(type)), {bits},
              [&](Emitter& step, Stack& stack) { stack.push(step.parameter(0), type); });
  }

  void push_bytes(std::string_view bytes) {
    call_step("PUSH bytes", {out_.literal(bytes), out_.integer(std::ssize(bytes))},
              [](Emitter& step, Stack& stack) {
                stack.update_in_runtime(rt::kPush, {step.parameter(0), step.parameter(1)});
              });
  }

  void push_call(uint32_t address) {
    call_step("CALL", {out_.integer(flow_.call_number(address))},
              [](Emitter& step, Stack& /*stack*/) { step.push_call(step.parameter(0)); });
  }

  void branch(uint32_t address, ir::Edge taken) {
    const Opcode opcode = code_[address].opcode;
    const ir::Value is_taken =
        call_step(std::string(encoding_of(opcode).mnemonic), {},
                  [&](Emitter& step, Stack& stack) { return pop_condition(step, stack, opcode); });
    out_.branch(is_taken, std::move(taken), edge_to(address + 1));
  }

  // `emit_body(step, stack)` may return a value, which then is the result of the call.
  template <typename EmitBody>
  ir::Value call_step(std::string name, std::vector<ir::Value> arguments, EmitBody emit_body) {
    constexpr bool kHasResult = !std::is_void_v<std::invoke_result_t<EmitBody, Emitter&, Stack&>>;
    const auto define = [&](ir::FunctionId id) {
      Emitter step(context_, id);
      Stack stack = Stack::load_state(step);
      std::vector<ir::Value> results;
      if constexpr (kHasResult) {
        results.push_back(emit_body(step, stack));
      } else {
        emit_body(step, stack);
      }
      stack.save_state();
      step.return_values(std::move(results));
      step.finish();
    };
    std::ranges::replace(name, ' ', '.');
    std::erase(name, '%');
    const ir::FunctionId id = context_.steps.get(context_.module, "svm." + name, arguments.size(),
                                                 kHasResult ? 1 : 0, define);
    const std::vector<ir::Value> results = out_.call_function(id, std::move(arguments));
    return kHasResult ? results.front() : ir::Value();
  }

  Emitter& out_;
  Context& context_;
  const std::vector<Instruction>& code_;
  const Flow& flow_;
  std::vector<ir::Block> blocks_;  // By address. An entry has none.
  ir::Block exit_;
};

}  // namespace

ir::FunctionId add_general_path(Context& context, const Flow& flow) {
  const ir::FunctionId id =
      translation::add_outlined(context.module, std::string(kFunctionName) + ".general", 1, 1);
  context.module.functions[id].location = context.heading;
  Emitter out(context, id);
  GeneralPath(out, flow).emit();
  out.finish();
  return id;
}

}  // namespace aot::svm
