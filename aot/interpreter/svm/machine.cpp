// One instruction at a time, on a buffer of bytes that grows and shrinks as the real VM's does.

#include "aot/interpreter/svm/machine.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "aot/interpreter/svm/scalars.hpp"
#include "aot/support/unicode.hpp"
#include "aot/svm/text_writer.hpp"

namespace aot::interpreter::svm {
namespace {

using aot::svm::from_big_endian;
using aot::svm::Instruction;
using aot::svm::Program;
using aot::svm::to_big_endian;

constexpr size_t kTracedBytes = 16;

std::string place_of(const Program& program, size_t index) {
  const uint32_t line = program.code[index].line;
  return fmt::format("{} at {} {}", aot::svm::kFunctionName, line != 0 ? "line" : "instruction",
                     line != 0 ? line : index);
}

std::string checked_as_utf8(std::string text) {
  require(support::find_invalid_utf8(text) == std::string::npos, Fault::InvalidUtf8);
  return text;
}

class Machine : public State {
 public:
  explicit Machine(Console& console) : console_(console) {}

  void execute(const Instruction& instruction) {
    if (const std::optional<Fault> fault = certain_fault(instruction)) raise(*fault);
    const Type type = instruction.type;
    uint64_t& named_register = registers[instruction.register_number];
    const uint64_t address = registers[aot::svm::kAddressRegister];
    ++pc;
    switch (instruction.opcode) {
      using enum Opcode;
      case Nop: return;
      case Halt: return jump(UINT64_MAX);
      case Move: named_register = from_big_endian(instruction.data); return;
      case Register: return push_scalar(named_register, type);
      case ProgramCounter: return push_scalar(pc, Type::Usize);
      case StackPointer: return push_scalar(sp, Type::Usize);
      case MoveStackPointer: return move_sp(instruction.number);
      case Push:
      case PushList:
      case PushBytes: return push(instruction.data);
      case Pop: return pop_into(instruction.register_number, type);
      case Copy: return push(peek(type));
      case Increment:
      case Decrement:
      case Negate:
      case Not: return push_scalar(compute(instruction.opcode, type, pop_scalar(type), 0), type);
      case Equal:
      case NotEqual:
      case Greater:
      case GreaterOrEqual:
      case Less:
      case LessOrEqual: return push_scalar(comparison(instruction.opcode, type), Type::Bool);
      case Jump: return jump(instruction.number);
      case JumpIfZero: return jump_if(pop_scalar(Type::Bool) == 0, instruction.number);
      case JumpIfNotZero: return jump_if(pop_scalar(Type::Bool) != 0, instruction.number);
      case Goto: return jump(address);
      case GotoIfZero: return jump_if(pop_scalar(Type::Bool) == 0, address);
      case GotoIfNotZero: return jump_if(pop_scalar(Type::Bool) != 0, address);
      case External: return print();
      case Call: return call(instruction.number);
      case Return: return return_to_caller();
      default: return binary_operation(instruction.opcode, type);
    }
  }

 private:
  void push(const std::string& value) {
    require(sp <= buffer.size(), Fault::PastTheEnd);
    require(sp < runtime::svm::kStackLimit, Fault::StackFull);
    buffer.replace(sp, value.size(), value);
    sp += value.size();
  }

  void require_bytes(uint64_t size) const {
    require(sp <= buffer.size(), Fault::PastTheEnd);
    require(size <= sp, Fault::StackEmpty);
  }

  std::string top(uint64_t size) const {
    require_bytes(size);
    return buffer.substr(sp - size, size);
  }

  std::string peek(Type type) const {
    if (type == Type::Bytes) {
      const std::string count = top(sizeof(uint64_t));
      return top(from_big_endian(std::string(count.rbegin(), count.rend())));
    }
    if (type != Type::Str) return top(size_of(type));
    const size_t zero = top(sp).rfind('\0');
    return top(zero == std::string::npos ? std::max<size_t>(sp, 1) : sp - zero);
  }

  std::string pop(Type type) {
    std::string value = peek(type);
    sp -= value.size();
    buffer.erase(sp, value.size());
    return value;
  }

  void push_scalar(uint64_t bits, Type type) { push(to_big_endian(bits, size_of(type))); }
  uint64_t pop_scalar(Type type) { return from_big_endian(pop(type)); }
  std::string pop_content(Type type) {
    return type == Type::Str ? checked_as_utf8(pop(type).substr(1)) : pop(type);
  }

  void pop_into(uint8_t register_number, Type type) {
    const std::string value = pop(type);
    if (register_number == aot::svm::kNoRegister) return;
    require(value.size() <= runtime::svm::kRegisterSize, Fault::TooLargeForRegister);
    registers[register_number] = from_big_endian(value);
  }

  void move_sp(uint64_t offset) {
    sp += offset;
    require(sp <= runtime::svm::kStackLimit, Fault::MoveOutOfRange);
  }

  void binary_operation(Opcode opcode, Type type) {
    const uint64_t b = pop_scalar(type);
    const uint64_t a = pop_scalar(type);
    push_scalar(compute(opcode, type, a, b), type);
  }

  bool comparison(Opcode opcode, Type type) {
    const std::string b = pop_content(type);
    const std::string a = pop_content(type);
    return is_scalar(type) ? compare(opcode, type, from_big_endian(a), from_big_endian(b)) : a != b;
  }

  // The code is the buffer's last byte, wherever sp is.
  Type pop_type() {
    require_bytes(1);
    const uint8_t code = buffer.back();
    buffer.pop_back();
    --sp;
    require(runtime::svm::is_type_code(code), Fault::UnknownTypeCode);
    return static_cast<Type>(code);
  }

  void print() {
    const Type type = pop_type();
    if (is_scalar(type)) return console_.write(to_text(type, pop_scalar(type)));
    console_.write((type == Type::Bytes ? "Bytes " : "") + checked_as_utf8(pop_content(type)));
  }

  void jump(uint64_t address) { pc = address; }
  void jump_if(bool condition, uint64_t address) {
    if (condition) pc = address;
  }

  void call(uint64_t address) {
    require(return_addresses.size() < runtime::svm::kMaxCallDepth, Fault::CallsTooDeep);
    return_addresses.push_back(pc);
    pc = address;
  }

  void return_to_caller() {
    require(!return_addresses.empty(), Fault::NoCaller);
    pc = return_addresses.back();
    return_addresses.pop_back();
  }

  Console& console_;
};

}  // namespace

Ending run(const Program& program, Console& console, const Observer& observer) {
  Machine machine(console);
  size_t index = 0;
  try {
    while ((index = machine.pc) < program.code.size()) {
      if (observer) observer(machine);
      machine.execute(program.code[index]);
    }
  } catch (const Trap& trap) {
    return console.finish(trapped(trap, place_of(program, index)));
  }
  return console.finish({});
}

std::string trace_line(const Program& program, const State& state) {
  std::string line = fmt::format("{}: {}  | sp {}:", place_of(program, state.pc),
                                 aot::svm::instruction_text(program, state.pc), state.sp);
  const size_t end = std::min(state.sp, state.buffer.size());
  if (end > kTracedBytes) line += " ...";
  for (size_t index = end - std::min(end, kTracedBytes); index < end; ++index) {
    line += fmt::format(" {:02X}", static_cast<uint8_t>(state.buffer[index]));
  }
  line += "  |";
  for (size_t number = aot::svm::kAddressRegister; number < state.registers.size(); ++number) {
    line += fmt::format(" %{} {}", aot::svm::kRegisterNames[number], state.registers[number]);
  }
  return line;
}

}  // namespace aot::interpreter::svm
