// Scalars and constant strings are handled inline. The runtime takes what depends on the bytes of
// the stack: other strings, printing by a computed type, and MSP.

#include "aot/svm/translation/effects.hpp"

#include <optional>

#include "aot/svm/translation/arithmetic.hpp"

namespace aot::svm {
namespace {

void push_register(Emitter& out, Stack& stack, const Instruction& instruction) {
  const ir::Value bits = out.read(register_variable(instruction.register_number));
  stack.push(out.extend(bits, width_of_size(size_of(instruction.type))), instruction.type);
}

void pop(Emitter& out, Stack& stack, const Instruction& instruction) {
  const Type type = instruction.type;
  const bool keeps = instruction.register_number != kNoRegister;
  ir::Value value;
  if (is_scalar(type)) {
    value = stack.pop(type);
  } else {
    if (keeps) value = stack.call_runtime(rt::kTopBits, {out.code_of(type)}).front();
    stack.update_in_runtime(rt::kDiscard, {out.code_of(type)});
  }
  if (keeps) out.set(register_variable(instruction.register_number), out.as(ir::Type::Int, value));
}

void copy(Emitter& out, Stack& stack, Type type) {
  if (is_scalar(type)) return stack.push(stack.peek(type), type);
  stack.update_in_runtime(rt::kCopy, {out.code_of(type)});
}

void operate(Emitter& out, Stack& stack, Opcode opcode, Type type) {
  // NEQ is the only operation on a str or bytes.
  if (!is_scalar(type)) return stack.update_in_runtime(rt::kNotEqual, {out.code_of(type)});
  const ir::Value b = stack.pop(type);
  const ir::Value a = stack.pop(type);
  if (is_comparison(opcode)) {
    stack.push(emit_comparison(out, opcode, type, a, b), Type::Bool);
  } else {
    stack.push(emit_binary(out, opcode, type, a, b), type);
  }
}

void print(Emitter& out, Stack& stack) {
  if (const std::optional<Type> type = stack.pop_known_scalar_type()) {
    out.call_runtime(is_float(*type) ? rt::kPrintFloat : rt::kPrintInteger,
                     {out.code_of(*type), out.as(ir::Type::Int, stack.pop(*type))});
  } else if (const auto text = stack.pop_known_str_and_type()) {
    out.call_runtime(rt::kPrintText, {out.literal(*text), out.integer(std::ssize(*text))});
  } else {
    stack.update_in_runtime(rt::kPrintTop);
  }
}

}  // namespace

void emit_effect(Emitter& out, Stack& stack, uint32_t address) {
  const Instruction& instruction = out.context().program.code[address];
  if (const std::optional<Fault> fault = certain_fault(instruction)) {
    return out.require(out.integer(0), *fault);
  }
  const Type type = instruction.type;
  switch (instruction.opcode) {
    using enum Opcode;
    case Nop: return;
    case Move:
      return out.set(register_variable(instruction.register_number),
                     out.integer(from_big_endian(instruction.data)));
    case Register: return push_register(out, stack, instruction);
    case ProgramCounter: return stack.push(out.integer(address + 1), Type::Usize);
    case StackPointer: return stack.push(stack.sp(), Type::Usize);
    case MoveStackPointer: return stack.move_sp(static_cast<int64_t>(instruction.number));
    case Push:
    case PushList:
    case PushBytes: return stack.push_constant(instruction.data);
    case Pop: return pop(out, stack, instruction);
    case Copy: return copy(out, stack, type);
    case Increment:
    case Decrement:
    case Negate:
    case Not: return stack.push(emit_unary(out, instruction.opcode, type, stack.pop(type)), type);
    case External: return print(out, stack);
    default: return operate(out, stack, instruction.opcode, type);
  }
}

ir::Value pop_condition(Emitter& out, Stack& stack, Opcode opcode) {
  const bool if_zero = opcode == Opcode::JumpIfZero || opcode == Opcode::GotoIfZero;
  const ir::Condition condition = if_zero ? ir::Condition::Equal : ir::Condition::NotEqual;
  return out.compare(condition, stack.pop(Type::Bool), 0);
}

}  // namespace aot::svm
