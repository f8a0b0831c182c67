// Each routine computes into a register, `to`, from operands that may be anywhere. A comparison is
// left out where the instruction before it has already set the flags.
#include "codegen/x64/emission/computation_emitter.hpp"

#include <asmjit/x86/x86globals.h>

#include <optional>
#include <stdexcept>
#include <utility>

namespace codegen::x64 {
namespace {

using enum asmjit::x86::Inst::Id;
using ir::Type;
using ir::Width;

uint8_t operand_size(const Instruction& instruction) {
  return ir::size_in_bytes(instruction.type, instruction.width);
}

bool is_integer(Type type) {
  return class_of(type) == RegisterClass::Integer;
}

asmjit::x86::CondCode condition_code(Flag flag) {
  return static_cast<asmjit::x86::CondCode>(flag);
}

bool reads_register(const Instruction& instruction, Location reg) {
  bool is_read = false;
  for_each_input(instruction,
                 [&](const Operand& input, bool) { is_read |= input.location == reg; });
  return is_read;
}

// A Select leaves the flags as its comparison set them.
bool has_set_flags_for(const Instruction* previous, const Instruction& instruction) {
  const auto reads_the_same = [&](size_t input) {
    const VirtualRegister value = instruction.inputs[input].value;
    return value && value == previous->inputs[input].value;
  };
  return previous != nullptr && previous->op == Op::Select &&
         previous->inner == instruction.inner && reads_the_same(0) && reads_the_same(1);
}

// Integer arithmetic that overwrites its first input, and that x86 can also do in memory.
bool is_plain_update(const Instruction& instruction) {
  return info(instruction.op).form == Form::Binary && instruction.op != Op::Mul &&
         is_integer(instruction.type) &&
         instruction.results[0].location == instruction.inputs[0].location;
}

// Arithmetic leaves the zero flag as a comparison of its result with zero would.
bool has_set_zero_flag_for(const Instruction* previous, const Instruction& instruction) {
  return previous != nullptr && is_plain_update(*previous) && instruction.inner == Op::Compare &&
         instruction.op != Op::Select &&  // The next instruction may rely on all its flags.
         previous->results[0].value == instruction.inputs[0].value &&
         (instruction.flag == Flag::Equal || instruction.flag == Flag::NotEqual);
}

}  // namespace

void ComputationEmitter::emit(const Instruction& instruction, const Instruction* previous) {
  if (instruction.op == Op::Store) return store(instruction, Op::Store);
  if (instruction.op == Op::Update) return store(instruction, instruction.inner);
  if (info(instruction.op).form == Form::Wide) return wide(instruction);
  const Operand& result = instruction.results[0];
  if (!result.location.is_register() && is_plain_update(instruction) &&
      instruction.width == Width::Full) {
    return store(instruction, instruction.op);
  }
  const Type type = operands_.type_of(result);
  const Location to =
      result.location.is_register() ? result.location : Location::of(scratch_for(class_of(type)));
  compute(instruction, previous, to);
  operands_.move(result.location, to, type);
}

void ComputationEmitter::compute(const Instruction& instruction, const Instruction* previous,
                                 Location to) {
  const Operand& input = instruction.inputs[0];
  switch (info(instruction.op).form) {
    case Form::Binary: return binary(instruction, to);
    case Form::Shift: return shift(instruction, to);
    case Form::Convert: return convert(instruction, to);
    case Form::InPlace:
      operands_.move(to, input.location, Type::Int);
      return encoder_.emit(mnemonic(instruction.op, Type::Int), {Argument::of(to.reg())});
    default: break;
  }
  switch (instruction.op) {
    case Op::Bitcast: return bitcast(to, input.location, instruction.type);
    case Op::Splat: return splat(instruction, to);
    case Op::Extend: return extend(instruction, to);
    case Op::Lea:
      return encoder_.emit(kIdLea, {Argument::of(to.reg()), operands_.place(input.location, 0)});
    case Op::Set: return set(instruction, to);
    case Op::Select: compare(instruction, previous); return select(instruction, to);
    default: throw std::logic_error("a machine operation has no encoding");
  }
}

void ComputationEmitter::binary(const Instruction& instruction, Location to) {
  Location a = instruction.inputs[0].location;
  Location b = instruction.inputs[1].location;
  if (info(instruction.op).is_commutative && to == b) std::swap(a, b);
  if (is_integer(instruction.type) && three_operand_form(instruction, to, a, b)) return;
  const uint8_t size = operand_size(instruction);
  operands_.move(to, a, instruction.type);
  encoder_.emit(mnemonic(instruction.op, instruction.type),
                {operands_.place(to, size), operands_.source(b, size)});
}

// lea and imul need no copy of their first operand.
bool ComputationEmitter::three_operand_form(const Instruction& instruction, Location to, Location a,
                                            Location b) {
  const std::optional<int64_t> number = operands_.number_at(b);
  if (instruction.op == Op::Mul && number) {
    encoder_.emit(kIdImul, {Argument::of(to.reg()), operands_.place(a, kWordSize),
                            Argument::immediate(*number)});
    return true;
  }
  if (instruction.op != Op::Add || to == a || !a.is_register() || !(number || b.is_register())) {
    return false;
  }
  Argument sum = Argument::memory(a.reg(), number.value_or(0), 0);
  sum.index = b.reg();
  encoder_.emit(kIdLea, {Argument::of(to.reg()), sum});
  return true;
}

void ComputationEmitter::shift(const Instruction& instruction, Location to) {
  const Location value = instruction.inputs[0].location;
  const Operand& count = instruction.inputs[1];
  const int64_t bits = operands_.number_at(count.location).value_or(0);
  if (instruction.op == Op::Shl && bits >= 1 && bits <= kMaxAddressShift && value.is_register() &&
      to != value) {
    // x + x is shorter than x * 2, which needs a displacement.
    Argument scaled = Argument::memory(bits == 1 ? value.reg() : Register::None, 0, 0);
    scaled.index = value.reg();
    scaled.shift = bits == 1 ? 0 : bits;
    return encoder_.emit(kIdLea, {Argument::of(to.reg()), scaled});
  }
  if (count.fixed) {
    operands_.move_all({{to, value, Type::Int}, {count.fixed, count.location, Type::Int}});
  } else {
    operands_.move(to, value, Type::Int);
  }
  encoder_.emit(
      mnemonic(instruction.op, Type::Int),
      {Argument::of(to.reg()), operands_.source(count.fixed ? count.fixed : count.location, 1)});
}

void ComputationEmitter::wide(const Instruction& instruction) {
  operands_.move(instruction.inputs[0].fixed, instruction.inputs[0].location, Type::Int);
  if (instruction.op == Op::SignedDiv || instruction.op == Op::UnsignedDiv) {
    divide(instruction);
  } else {
    encoder_.emit(mnemonic(instruction.op, Type::Int),
                  {operands_.place(instruction.inputs[1].location, kWordSize)});
  }
  operands_.move(instruction.results[0].location, instruction.results[0].fixed, Type::Int);
}

// Dividing 32 bits is much faster than dividing 64, and most operands are small.
void ComputationEmitter::divide(const Instruction& instruction) {
  const Register divisor = operands_.in_register(instruction.inputs[1].location, Type::Int);
  const Argument rax = Argument::of(Register::Rax);
  const Argument rdx = Argument::of(Register::Rdx);
  const Argument edx = Argument::of(Register::Rdx, 4);
  const Label small = encoder_.new_label();
  const Label done = encoder_.new_label();
  encoder_.emit(kIdMov, {rdx, rax});
  encoder_.emit(kIdOr, {rdx, Argument::of(divisor)});
  encoder_.emit(kIdShr, {rdx, Argument::immediate(32)});
  encoder_.jump_if(Flag::Equal, small);
  if (instruction.op == Op::SignedDiv) {
    encoder_.emit(kIdCqo, {});
  } else {
    encoder_.emit(kIdXor, {edx, edx});
  }
  encoder_.emit(mnemonic(instruction.op, Type::Int), {Argument::of(divisor)});
  encoder_.jump(done);
  encoder_.bind(small);  // The shift has left rdx zero.
  encoder_.emit(kIdDiv, {Argument::of(divisor, 4)});
  encoder_.bind(done);
}

void ComputationEmitter::convert(const Instruction& instruction, Location to) {
  const Location from = instruction.inputs[0].location;
  const Argument result = Argument::of(to.reg());
  // A scalar result is merged into the old contents, and would wait for them.
  if (is_xmm(to.reg()) && to != from && !ir::is_vector(instruction.type)) {
    encoder_.emit(kIdXorps, {result, result});
  }
  const uint8_t size = instruction.op == Op::IntToFloat ? kWordSize : operand_size(instruction);
  encoder_.emit(mnemonic(instruction.op, instruction.type), {result, operands_.place(from, size)});
}

void ComputationEmitter::bitcast(Location to, Location from, Type float_type) {
  const uint8_t size = ir::size_in_bytes(float_type);
  const bool is_integer_load = !is_xmm(to.reg()) && !from.is_register();
  encoder_.emit(is_integer_load ? kIdMov : mnemonic(Op::Bitcast, float_type),
                {operands_.place(to, size), operands_.place(from, size)});
}

void ComputationEmitter::splat(const Instruction& instruction, Location to) {
  const Location from = instruction.inputs[0].location;
  const Argument vector = Argument::of(to.reg());
  const Mnemonic shuffle = mnemonic(Op::Splat, instruction.type);
  if (instruction.type == Type::F32x4) {
    operands_.move(to, from, Type::F32);
    encoder_.emit(shuffle, {vector, vector, Argument::immediate(0)});
    return;
  }
  if (instruction.type == Type::I64x2) {
    bitcast(to, from, Type::F64);
  } else {
    operands_.move(to, from, Type::F64);
  }
  encoder_.emit(shuffle, {vector, vector});
}

void ComputationEmitter::extend(const Instruction& instruction, Location to) {
  const Location from = instruction.inputs[0].location;
  const Width width = instruction.width;
  if (width == Width::Full) return operands_.move(to, from, instruction.type);
  const Argument narrow = operands_.place(from, operand_size(instruction));
  if (!ir::sign_extends(width)) {
    encoder_.emit(width == Width::U32 ? kIdMov : kIdMovzx, {Argument::of(to.reg(), 4), narrow});
  } else {
    encoder_.emit(width == Width::I32 ? kIdMovsxd : kIdMovsx, {Argument::of(to.reg()), narrow});
  }
}

// Applies the operation to the first input, which is in memory.
void ComputationEmitter::store(const Instruction& instruction, Op op) {
  const uint8_t size = operand_size(instruction);
  Location value = instruction.inputs[1].location;
  if (!operands_.is_immediate(value)) {
    value = Location::of(operands_.in_register(value, instruction.type));
  }
  encoder_.emit(
      mnemonic(op, instruction.type),
      {operands_.place(instruction.inputs[0].location, size), operands_.source(value, size)});
}

void ComputationEmitter::compare(const Instruction& instruction, const Instruction* previous) {
  if (has_set_flags_for(previous, instruction)) return;
  const Type type = instruction.type;
  Location a = instruction.inputs[0].location;
  Location b = instruction.inputs[1].location;
  if (operands_.number_at(b) == 0 && has_set_zero_flag_for(previous, instruction)) return;
  const bool is_b_in_memory = !b.is_register() && !operands_.is_immediate(b);
  if (!is_integer(type) || a.is_constant() || is_b_in_memory) {
    a = Location::of(operands_.in_register(a, type));
  }
  const uint8_t size = operand_size(instruction);
  if (instruction.inner == Op::Test) return test(a, b, size);
  if (a.is_register() && operands_.number_at(b) == 0) return test(a, a, size);
  encoder_.emit(mnemonic(Op::Compare, type), {operands_.place(a, size), operands_.source(b, size)});
}

// x86 takes memory only as the first operand. A small mask needs only the lowest byte.
void ComputationEmitter::test(Location a, Location b, uint8_t size) {
  if (!b.is_register() && !operands_.is_immediate(b)) std::swap(a, b);
  const int64_t mask = operands_.number_at(b).value_or(-1);
  if (mask >= 0 && mask <= INT8_MAX) size = 1;
  encoder_.emit(mnemonic(Op::Test, Type::Int),
                {operands_.place(a, size), operands_.source(b, size)});
}

// The flags would take two tests, but cmpsd gives a mask at once.
void ComputationEmitter::set_float_equality(const Instruction& instruction, Location to) {
  const Argument result = Argument::of(to.reg(), 4);
  constexpr int kEqualPredicate = 0;
  constexpr int kNotEqualPredicate = 4;
  const bool is_equal = instruction.flag == Flag::FloatEqual;
  operands_.move(Location::of(kXmmScratch), instruction.inputs[0].location, instruction.type);
  encoder_.emit(mnemonic(Op::Set, instruction.type),
                {Argument::of(kXmmScratch),
                 operands_.place(instruction.inputs[1].location, operand_size(instruction)),
                 Argument::immediate(is_equal ? kEqualPredicate : kNotEqualPredicate)});
  encoder_.emit(kIdMovd, {result, Argument::of(kXmmScratch)});
  encoder_.emit(kIdAnd, {result, Argument::immediate(1)});
}

void ComputationEmitter::set(const Instruction& instruction, Location to) {
  if (needs_parity(instruction.flag)) return set_float_equality(instruction, to);
  const Argument result = Argument::of(to.reg(), 4);
  // Clearing it beforehand also ends the dependence of setcc on the register's other bytes.
  const bool can_clear = to.reg() != kIntegerScratch && !reads_register(instruction, to);
  if (can_clear) encoder_.emit(kIdXor, {result, result});
  compare(instruction, nullptr);
  const Argument low_byte = Argument::of(to.reg(), 1);
  encoder_.emit(asmjit::x86::Inst::setccFromCond(condition_code(instruction.flag)), {low_byte});
  if (!can_clear) encoder_.emit(kIdMovzx, {result, low_byte});
}

void ComputationEmitter::select(const Instruction& instruction, Location to) {
  const Type type = operands_.type_of(instruction.results[0]);
  Flag flag = instruction.flag;
  Location if_set = instruction.inputs[2].location;
  Location if_clear = instruction.inputs[3].location;
  if (to == if_set || (to != if_clear && if_set.is_constant())) {
    std::swap(if_set, if_clear);
    flag = negated(flag);
  }
  operands_.move_keeping_flags(to, if_clear, type);
  if (is_xmm(to.reg()) || needs_parity(flag)) {
    const Label done = encoder_.new_label();
    encoder_.jump_if(negated(flag), done);
    operands_.move_keeping_flags(to, if_set, type);
    encoder_.bind(done);
    return;
  }
  if (if_set.is_constant() && to.reg() != kIntegerScratch) {
    if_set = Location::of(operands_.in_register(if_set, type));
  }
  encoder_.emit(asmjit::x86::Inst::cmovccFromCond(condition_code(flag)),
                {Argument::of(to.reg()), operands_.place(if_set, kWordSize)});
}

}  // namespace codegen::x64
