// The stack, variables and whole numbers are handled inline. The runtime takes strings, printing,
// the moving of arguments, and references that have had to be made real.

#include "aot/atto/translation/effects.hpp"

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <utility>
#include <vector>

#include "aot/atto/translation/arithmetic.hpp"

namespace aot::atto {
namespace {

class EffectEmitter {
 public:
  EffectEmitter(Emitter& out, Stack& stack, const Failure& fail)
      : out_(out), stack_(stack), fail_(fail) {}

  void emit(Instruction instruction) {
    switch (instruction.opcode) {
      using enum Opcode;
      case Nop: return;
      case Pop: return stack_.drop();
      case Dup: return stack_.duplicate();
      case Swap: return stack_.swap();
      case Not: return stack_.push(out_.tagged(abi::kWhole, complement(stack_.pop())));
      case PushConst: return stack_.push(out_.constant(instruction.operand));
      case PushVar: return stack_.push_reference(out_.context().slot_of(instruction.operand));
      case SetVar: return stack_.has_slot_on_top() ? set_slot() : set_through_reference();
      case ValueVar: return stack_.push(stack_.has_slot_on_top() ? read_slot() : dereference());
      case BoolValue: return stack_.push(out_.tagged(abi::kBool, pop_truth(out_, stack_)));
      case Concat: return concatenate();
      case Print: return print();
      case ReadLine: return push_string(rt::kReadLine, {});
      case DumpStack: return dump();
      case ClearStack: return stack_.clear();
      case Call: return call();
      default: {
        const Operand b = stack_.pop();
        const Operand a = stack_.pop();
        stack_.push(emit_arithmetic(out_, instruction.opcode, a, b));
      }
    }
  }

 private:
  void fail_unless(ir::Value condition, std::initializer_list<Operand> popped) {
    out_.continue_if(condition, [&] {
      for (const Operand operand : popped) out_.release(operand);
      fail_(stack_);
    });
  }

  ir::Value complement(Operand number) {
    return out_.binary(ir::Opcode::Xor, emit_truncation(out_, number), -1);
  }

  ir::Value pop_reference() {
    const Operand reference = stack_.pop();
    fail_unless(out_.has_tag(reference, abi::kReference), {reference});
    return reference.bits;
  }

  Operand read_slot() {
    const Operand value = out_.read_variable(stack_.pop_slot());
    out_.retain(value);
    return value;
  }

  Operand dereference() { return out_.call_for_operand(rt::kDereference, {pop_reference()}); }

  void set_slot() {
    const Slot slot = stack_.pop_slot();
    const Operand value = stack_.pop();
    stack_.prepare_for_store(slot);
    out_.release(out_.read_variable(slot));
    out_.write_variable(slot, value);
  }

  void set_through_reference() {
    const ir::Value reference = pop_reference();
    const Operand value = stack_.pop();
    out_.require(out_.compare(ir::Condition::Equal, stack_.code(), kMainCode),
                 abi::Fault::StoreInFunction);
    stack_.prepare_for_store(std::nullopt);
    out_.save_variables();
    out_.call_runtime(rt::kAssign, {reference, value.tag, value.bits});
    out_.load_variables();
  }

  ir::Value is_string(Operand operand) {
    const ir::Value is_literal = out_.has_tag(operand, abi::kLiteral);
    return out_.binary(ir::Opcode::Or, is_literal, out_.has_tag(operand, abi::kString));
  }

  void push_string(const rt::Function& callee, std::vector<ir::Value> arguments) {
    stack_.push(out_.tagged(abi::kString, out_.call_runtime(callee, std::move(arguments)).front()));
  }

  void concatenate() {
    const Operand b = stack_.pop();
    const Operand a = stack_.pop();
    const ir::Value first_is_string = is_string(a);
    fail_unless(out_.binary(ir::Opcode::And, first_is_string, is_string(b)), {a, b});
    push_string(rt::kConcatenate, {a.tag, a.bits, b.tag, b.bits});
  }

  void print() {
    const Operand value = stack_.pop();
    out_.call_runtime(rt::kPrint, {value.tag, value.bits});
  }

  void dump() {
    stack_.spill();
    out_.call_runtime(rt::kDump, {stack_.address()});
  }

  void call() {
    const Operand callee = stack_.pop();
    const Operand count = stack_.pop();
    fail_unless(out_.has_tag(callee, abi::kFunction), {callee, count});
    stack_.spill();
    const std::vector<ir::Value> passed = out_.call_runtime(
        rt::kPassArguments,
        {stack_.address(), out_.stack_address(callee.bits), count.tag, count.bits});
    fail_unless(out_.compare(ir::Condition::NotEqual, passed.front(), 0), {});

    const ir::Value depth = out_.call_depth();
    out_.require(out_.compare(ir::Condition::Less, depth, abi::kMaxCallDepth),
                 abi::Fault::CallsTooDeep);
    const Operand result = enter(callee, out_.binary(ir::Opcode::Add, depth, 1));
    out_.call_runtime(rt::kPushResult, {stack_.address(), result.tag, result.bits});
    stack_ = Stack(out_, stack_.code(), max_depth_after_call(count));
  }

  // A function may have been called again meanwhile, and so have any depth. The main code has lost
  // the arguments, and gained at most a result.
  uint32_t max_depth_after_call(Operand count) const {
    const ir::Function& function = out_.function();
    if (function.constant_bits(stack_.code()) != kMainCode) return abi::kStackLimit;
    const bool is_whole = function.constant_bits(count.tag) == abi::kWhole;
    const int64_t arguments = is_whole ? function.constant_bits(count.bits).value_or(0) : 0;
    const uint32_t before = stack_.shape().max_depth;
    return before - std::clamp<int64_t>(arguments, 0, before) + 1;
  }

  Operand enter(Operand callee, ir::Value depth) {
    const Context& context = out_.context();
    const std::optional<int64_t> code = out_.function().constant_bits(callee.bits);
    if (code && out_.function().constant_bits(callee.tag) == abi::kFunction) {
      return out_.call_for_operand(context.functions[*code], {depth});
    }
    return out_.call_for_operand(context.dispatcher, {depth, callee.bits});
  }

  Emitter& out_;
  Stack& stack_;
  const Failure& fail_;
};

}  // namespace

ir::Value pop_truth(Emitter& out, Stack& stack) {
  const Operand value = stack.pop();
  out.release(value);
  return out.is_true(value);
}

void emit_effect(Emitter& out, Stack& stack, Instruction instruction, const Failure& fail) {
  EffectEmitter(out, stack, fail).emit(instruction);
}

}  // namespace aot::atto
