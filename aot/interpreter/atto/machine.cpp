// One word at a time. Each code has one stack, which all its calls share, so a frame is only a
// place to go back to.

#include "aot/interpreter/atto/machine.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <new>
#include <stdexcept>
#include <utility>
#include <vector>

#include "aot/atto/listing.hpp"
#include "runtime-lib/atto/abi.hpp"
#include "runtime-lib/math/musl.hpp"

namespace aot::interpreter::atto {
namespace {

using aot::atto::Instruction;
using aot::atto::kMainCode;
using aot::atto::Opcode;
using aot::atto::Program;
using runtime::atto::Fault;
using runtime::atto::kErrorTexts;
using runtime::atto::truncated;

[[noreturn]] void raise(Fault fault) {
  const auto [kind, details] = runtime::atto::kFaultTexts[static_cast<size_t>(fault)];
  throw Trap(kind, std::string(details));
}

std::string place_of(const Program& program, uint32_t code, uint32_t word) {
  return fmt::format("{} at line {}", program.codes[code].name, program.codes[code].lines[word]);
}

class Machine {
 public:
  Machine(const Program& program, Console& console)
      : program_(program),
        console_(console),
        variables_(program.variable_count),
        stacks_(program.codes.size()) {
    for (const auto& constant : program.constants) constants_.push_back(value_of(constant));
    go_to({kMainCode, 0});
  }

  Ending run(const Observer& observer) {
    Frame current = frame_;
    try {
      while (!has_ended_) {
        if (frame_.word >= size_) {
          leave(Null());
          continue;
        }
        current = frame_;
        if (observer) observer({frame_.code, frame_.word, *stack_});
        if (!step()) leave(Error{kErrorTexts[runtime::atto::kFailedCode]});
      }
      return {status_};
    } catch (const Trap& trap) {
      return trapped(trap, place_of(program_, current.code, current.word));
    } catch (const std::bad_alloc&) {
      return trapped(Trap(TrapKind::OutOfMemory), place_of(program_, current.code, current.word));
    }
  }

 private:
  struct Frame {
    uint32_t code;
    uint32_t word;
  };

  // This and the other functions that return bool give false for an error.
  bool step() {
    const Instruction instruction = program_.decode(frame_.code, frame_.word);
    if (stack_->size() < info(instruction.opcode).pops) return false;
    frame_.word += info(instruction.opcode).words;
    switch (instruction.opcode) {
      using enum Opcode;
      case Nop: break;
      case Pop: stack_->pop_back(); break;
      case Dup: push(stack_->back()); break;
      case Swap: std::swap(stack_->back(), stack_->end()[-2]); break;
      case Not: push_number(~truncated(pop_number())); break;
      case If: frame_.word += is_true(pop()) ? 1 : 0; break;
      case Jmp: return jump(truncated(pop_number()));
      case PushConst: push_constant(instruction.operand); break;
      case PushVar: push(reference_to(instruction.operand)); break;
      case SetVar: return set_variable();
      case ValueVar: return dereference();
      case BoolValue: push(is_true(pop())); break;
      case Concat: return concatenate();
      case Print: console_.write(printed(pop())); break;
      case ReadLine: push(read_line()); break;
      case DumpStack: dump_stack(); break;
      case ClearStack: stack_->clear(); break;
      case Call: return call();
      case Return: leave(pop()); break;
      case Invalid: return false;
      default: calculate(instruction.opcode);
    }
    return true;
  }

  void calculate(Opcode opcode) {
    const long double b = pop_number();
    const long double a = pop_number();
    switch (opcode) {
      using enum Opcode;
      case Add: return push(a + b);
      case Sub: return push(a - b);
      case Mul: return push(a * b);
      case Div: return b == 0 ? push(Error{kErrorTexts[runtime::atto::kZeroDivisor]}) : push(a / b);
      case Mod: return push(remainder(a, b));
      case Pow: return push_number(atlas_musl_pow(static_cast<double>(a), static_cast<double>(b)));
      case Or: return push_number(truncated(a) | truncated(b));
      case And: return push_number(truncated(a) & truncated(b));
      case Xor: return push_number(truncated(a) ^ truncated(b));
      case Eq: return push(a == b);
      case Lt: return push(a < b);
      case Gt: return push(a > b);
      case Lte: return push(a <= b);
      case Gte: return push(a >= b);
      case Cmp: return push_number(a == b ? 0 : a > b ? 1 : -1);
      default: throw std::logic_error("an Atto opcode has no meaning");
    }
  }

  Value remainder(long double a, long double b) {
    if (b == 0) {
      console_.write("Error: divide by 0.\n");
      return Null();
    }
    const int64_t dividend = truncated(a);
    const int64_t divisor = truncated(b);
    if (divisor == 0) raise(Fault::FractionalDivisor);
    if (dividend == INT64_MIN && divisor == -1) raise(Fault::RemainderOverflow);
    return static_cast<long double>(dividend % divisor);
  }

  bool jump(int64_t offset) {
    if (offset < -int64_t{frame_.word} || offset > size_ - frame_.word) return false;
    frame_.word += offset;
    return true;
  }

  void push_constant(int32_t index) {
    index == aot::atto::kNullConstant ? push(Null()) : push(constants_[index]);
  }

  Reference reference_to(uint32_t variable) const {
    return std::make_shared<Snapshot>(variable, variables_[variable]);
  }

  bool set_variable() {
    const Value target = pop();
    const auto* reference = std::get_if<Reference>(&target);
    if (reference == nullptr) return false;
    if (frame_.code != kMainCode) raise(Fault::StoreInFunction);
    variables_[(*reference)->variable] = pop();
    return true;
  }

  bool dereference() {
    const Value source = pop();
    const auto* reference = std::get_if<Reference>(&source);
    if (reference != nullptr) push((*reference)->value);
    return reference != nullptr;
  }

  bool concatenate() {
    const Value b = pop();
    const Value a = pop();
    if (!std::holds_alternative<Text>(a) || !std::holds_alternative<Text>(b)) return false;
    push(std::make_shared<const std::string>(*std::get<Text>(a) + *std::get<Text>(b)));
    return true;
  }

  Value read_line() {
    const std::string line = console_.read_line(runtime::atto::kMaxLineSize);
    return std::make_shared<const std::string>(line, 0, line.find('\0'));
  }

  void dump_stack() {
    console_.write(stack_->empty() ? "Stack is empty.\n" : "Stack at 0x0:\n");
    for (size_t index = 0; index < stack_->size(); ++index) {
      console_.write(fmt::format("[{}]\t=>\t{}\n", index, dumped((*stack_)[index])));
    }
  }

  bool call() {
    const Value callee = pop();
    const Value count = pop();
    const auto* function = std::get_if<Function>(&callee);
    if (function == nullptr || !std::holds_alternative<long double>(count)) return false;
    int64_t left = truncated(std::get<long double>(count));
    if (left > std::ssize(*stack_)) return false;
    for (; left > 0; --left) push_on(stacks_[function->code], pop());
    if (callers_.size() == runtime::atto::kMaxCallDepth) raise(Fault::CallsTooDeep);
    callers_.push_back(frame_);
    go_to({function->code, 0});
    return true;
  }

  void leave(Value result) {
    if (callers_.empty()) {
      has_ended_ = true;
      status_ = std::holds_alternative<Error>(result) ? 1 : 0;
      return;
    }
    go_to(callers_.back());
    callers_.pop_back();
    if (!std::holds_alternative<Null>(result)) push(std::move(result));
  }

  void go_to(Frame frame) {
    frame_ = frame;
    size_ = program_.codes[frame.code].size();
    stack_ = &stacks_[frame.code];
  }

  template <class Content>
  void push(Content&& content) {
    push_on(*stack_, std::forward<Content>(content));
  }
  void push_number(long double number) { push(number); }

  template <class Content>
  void push_on(std::vector<Value>& stack, Content&& content) {
    if (stack.size() == runtime::atto::kStackLimit) return console_.write("Stack full.\n");
    stack.emplace_back(std::forward<Content>(content));
  }

  Value pop() {
    Value value = std::move(stack_->back());
    stack_->pop_back();
    return value;
  }

  long double pop_number() {
    const auto* top = std::get_if<long double>(&stack_->back());
    if (top == nullptr) raise(Fault::NotANumber);
    const long double number = *top;
    stack_->pop_back();
    return number;
  }

  const Program& program_;
  Console& console_;
  std::vector<Value> constants_;
  std::vector<Value> variables_;
  std::vector<std::vector<Value>> stacks_;
  std::vector<Frame> callers_;
  Frame frame_{};
  uint32_t size_ = 0;                    // Of the frame's code.
  std::vector<Value>* stack_ = nullptr;  // Likewise.
  bool has_ended_ = false;
  int status_ = 0;
};

}  // namespace

Ending run(const Program& program, Console& console, const Observer& observer) {
  return console.finish(Machine(program, console).run(observer));
}

std::string trace_line(const Program& program, const State& state) {
  constexpr size_t kLongestOperand = 40;
  std::string line = fmt::format("{}: {}", place_of(program, state.code, state.word),
                                 instruction_text(program, state.code, state.word));
  const size_t pops = info(program.decode(state.code, state.word).opcode).pops;
  for (const Value& operand : state.stack.last(std::min(pops, state.stack.size()))) {
    line += "  | " + printed(operand).substr(0, kLongestOperand);
  }
  return line;
}

}  // namespace aot::interpreter::atto
