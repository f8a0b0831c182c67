// Most pure instructions become the machine operation of the same name. Sums and small products may
// become one lea, and a few operations with a constant have a shorter idiom.
#include "codegen/x64/selection/arithmetic_selector.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

namespace codegen::x64 {
namespace {

using ir::Opcode;
using ir::Type;
using ir::Value;
using ir::Width;

constexpr int64_t kShiftCountMask = 63;

// IR operations that have a machine operation of their own.
struct Counterpart {
  Opcode opcode;
  Op op;
  Register result = Register::None;  // Which half of rdx:rax, if the operation is wide.
};

constexpr Counterpart kCounterparts[] = {
    {Opcode::Add, Op::Add},
    {Opcode::Sub, Op::Sub},
    {Opcode::Mul, Op::Mul},
    {Opcode::And, Op::And},
    {Opcode::Or, Op::Or},
    {Opcode::Xor, Op::Xor},
    {Opcode::Shl, Op::Shl},
    {Opcode::LShr, Op::Shr},
    {Opcode::AShr, Op::Sar},
    {Opcode::FAdd, Op::Add},
    {Opcode::FSub, Op::Sub},
    {Opcode::FMul, Op::Mul},
    {Opcode::FDiv, Op::Div},
    {Opcode::SMulHigh, Op::SignedMul, Register::Rdx},
    {Opcode::UMulHigh, Op::UnsignedMul, Register::Rdx},
    {Opcode::SDiv, Op::SignedDiv, Register::Rax},
    {Opcode::UDiv, Op::UnsignedDiv, Register::Rax},
    {Opcode::SRem, Op::SignedDiv, Register::Rdx},
    {Opcode::URem, Op::UnsignedDiv, Register::Rdx},
    {Opcode::Sqrt, Op::Sqrt},
    {Opcode::IntToFloat, Op::IntToFloat},
    {Opcode::FloatToInt, Op::FloatToInt},
    {Opcode::FloatResize, Op::FloatResize},
    {Opcode::Bitcast, Op::Bitcast},
    {Opcode::Splat, Op::Splat},
    {Opcode::FirstLane, Op::Bitcast},
    {Opcode::UpperLanes, Op::UpperLanes},
    {Opcode::MinBytes, Op::MinBytes},
    {Opcode::ByteDistance, Op::ByteDistance},
    {Opcode::Extend, Op::Extend},
};

const Counterpart& counterpart_of(Opcode opcode) {
  const auto* found = std::ranges::find(kCounterparts, opcode, &Counterpart::opcode);
  if (found == std::end(kCounterparts)) {
    throw std::logic_error("no instruction selection for " + std::string(ir::info(opcode).name));
  }
  return *found;
}

std::optional<Width> width_of_mask(int64_t mask) {
  for (const Width width : {Width::U8, Width::U16, Width::U32}) {
    if (mask == ir::extend(-1, width)) return width;
  }
  return std::nullopt;
}

// In a 64-bit word of floats of this type.
int64_t sign_bits(Type type) {
  constexpr int64_t kF32Sign = int64_t{1} << 31;
  return type == Type::F32 || type == Type::F32x4 ? INT64_MIN | kF32Sign : INT64_MIN;
}

}  // namespace

void ArithmeticSelector::select(const ir::Instruction& source) {
  switch (source.opcode) {
    case Opcode::FNeg: return select_float_negation(source);
    case Opcode::Compare: return conditions_.match_comparison(source, out_.compute(Op::Set));
    case Opcode::Select: return select_choice(source);
    default: return select_counterpart(source);
  }
}

void ArithmeticSelector::select_counterpart(const ir::Instruction& source) {
  const Counterpart& counterpart = counterpart_of(source.opcode);
  if (source.operands.size() == 1) return select_unary(source, counterpart.op);
  const Value left = source.operands[0];
  const Value right = source.operands[1];
  if (const std::optional<Address> address = operands_.match_lea(source)) {
    Instruction& lea = out_.compute(Op::Lea);
    lea.inputs = {kMemoryOperand};
    lea.address = *address;
  } else if (info(counterpart.op).form == Form::Shift) {
    select_shift(counterpart.op, left, right);
  } else if (info(counterpart.op).form == Form::Wide) {
    select_wide(source, counterpart.op, counterpart.result);
  } else if (source.type != Type::Int || !select_idiom(counterpart.op, left, right)) {
    select_binary(counterpart.op, left, right);
  }
}

void ArithmeticSelector::select_unary(const ir::Instruction& source, Op op) {
  const Value operand = source.operands[0];
  // The first lane leaves a vector just as an F64 leaves its register.
  const Type from = source.opcode == Opcode::FirstLane ? Type::F64 : function_[operand].type;
  Instruction& unary = out_.compute(op, ir::is_float(from) && op != Op::Splat ? from : source.type);
  unary.width = source.width;
  unary.inputs = {operands_.use_or_load(operand, unary)};
}

bool ArithmeticSelector::select_idiom(Op op, Value left, Value right) {
  const int64_t constant = function_.constant_bits(right).value_or(0);
  const std::optional<Width> mask_width = width_of_mask(constant);
  if (op == Op::Sub && function_.constant_bits(left) == 0) {
    out_.compute(Op::Negate).inputs = {operands_.use(right)};
  } else if (op == Op::Sub && constant != 0 && constant != INT64_MIN) {
    out_.compute(Op::Add).inputs = {operands_.use(left), operands_.constant(Type::Int, -constant)};
  } else if (op == Op::Xor && constant == -1) {
    out_.compute(Op::Not).inputs = {operands_.use(left)};
  } else if (op == Op::And && mask_width) {
    Instruction& extend = out_.compute(Op::Extend);
    extend.width = *mask_width;
    extend.inputs = {operands_.use_or_load(left, extend)};
  } else if (op == Op::And && constant > 0 && fits_int32(constant)) {
    select_binary(op, left, right).width = Width::U32;  // Shorter, and clears the upper half.
  } else {
    return false;
  }
  return true;
}

// The left operand is copied to the result before the right one is read. If they commute and the
// right one is there already, they change places instead.
Instruction& ArithmeticSelector::select_binary(Op op, Value left, Value right) {
  const bool commutes = info(op).is_commutative;
  const bool belongs_right = function_[left].is_floating() || operands_.is_foldable_load(left);
  if (commutes && belongs_right && !function_[right].is_floating()) std::swap(left, right);
  Instruction& binary = out_.compute(op, function_[out_.current()].type);
  binary.inputs = {operands_.use(left), operands_.use_or_load(right, binary)};
  binary.inputs[1].is_late = !commutes && left != right;
  binary.address.base.is_late = binary.address.index.is_late = true;
  return binary;
}

void ArithmeticSelector::select_shift(Op op, Value left, Value right) {
  Instruction& shift = out_.compute(op);
  if (const std::optional<int64_t> count = function_.constant_bits(right)) {
    shift.inputs = {operands_.use(left), operands_.constant(Type::Int, *count & kShiftCountMask)};
    return;
  }
  shift.inputs = {operands_.use(left), operands_.use(right)};
  shift.inputs[1].fixed = Location::of(Register::Rcx);
  shift.clobbers = {Register::Rcx};
}

void ArithmeticSelector::select_wide(const ir::Instruction& source, Op op, Register result) {
  Value left = source.operands[0];
  Value right = source.operands[1];
  const bool commutes = ir::has_trait(source.opcode, ir::kCommutative);
  if (commutes && function_[right].is_floating()) std::swap(left, right);
  Instruction& wide = out_.compute(op);
  wide.results[0].fixed = Location::of(result);
  wide.inputs = {operands_.use(left), operands_.use(right)};
  wide.inputs[0].fixed = Location::of(Register::Rax);
  wide.inputs[1].is_late = true;
  wide.clobbers = {Register::Rax, Register::Rdx};
}

void ArithmeticSelector::select_float_negation(const ir::Instruction& source) {
  Instruction& flip = out_.compute(Op::FlipSign, source.type);
  flip.inputs = {operands_.use(source.operands[0]),
                 operands_.constant(source.type, sign_bits(source.type))};
  flip.inputs[1].is_late = true;
}

void ArithmeticSelector::select_choice(const ir::Instruction& source) {
  const Value if_true = source.operands[1];
  const Value if_false = source.operands[2];
  if (const std::optional<Op> extremum = match_extremum(source)) {
    select_binary(*extremum, if_true, if_false);
    return;
  }
  Instruction& choice = out_.compute(Op::Select);
  conditions_.match_truth(source.operands[0], choice);
  choice.inputs.push_back(operands_.use(if_true));
  choice.inputs.push_back(operands_.use(if_false));
}

// minsd is exactly `a < b ? a : b`, NaNs and zeros included, and maxsd `a > b ? a : b`.
std::optional<Op> ArithmeticSelector::match_extremum(const ir::Instruction& choice) const {
  const ir::Instruction& compare = function_[choice.operands[0]];
  if (!ir::is_float(choice.type) || compare.opcode != Opcode::Compare) return std::nullopt;
  const auto picks = [&](size_t if_true, size_t if_false) {
    return compare.operands[if_true] == choice.operands[1] &&
           compare.operands[if_false] == choice.operands[2];
  };
  if (!picks(0, 1) && !picks(1, 0)) return std::nullopt;
  const auto condition = picks(0, 1) ? compare.condition : ir::swapped(compare.condition);
  if (condition == ir::Condition::Less) return Op::Min;
  if (condition == ir::Condition::Greater) return Op::Max;
  return std::nullopt;
}

}  // namespace codegen::x64
