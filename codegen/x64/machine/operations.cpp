// The table of machine operations. Those after its last row have no mnemonic of their own.
#include "codegen/x64/machine/operations.hpp"

#include <asmjit/x86/x86globals.h>

#include <iterator>
#include <stdexcept>

namespace codegen::x64 {
namespace {

using enum asmjit::x86::Inst::Id;

constexpr OpInfo kOperations[] = {
    {Op::Add, Form::Binary, true, {kIdAdd, kIdAddss, kIdAddsd, kIdAddps, kIdAddpd, kIdPaddq}},
    {Op::Sub, Form::Binary, false, {kIdSub, kIdSubss, kIdSubsd, kIdSubps, kIdSubpd, kIdPsubq}},
    {Op::Mul, Form::Binary, true, {kIdImul, kIdMulss, kIdMulsd, kIdMulps, kIdMulpd}},
    {Op::Div, Form::Binary, false, {0, kIdDivss, kIdDivsd, kIdDivps, kIdDivpd}},
    {Op::And, Form::Binary, true, {kIdAnd, 0, 0, 0, 0, kIdPand}},
    {Op::Or, Form::Binary, true, {kIdOr, 0, 0, 0, 0, kIdPor}},
    {Op::Xor, Form::Binary, true, {kIdXor, 0, 0, 0, 0, kIdPxor}},
    {Op::Min, Form::Binary, false, {0, kIdMinss, kIdMinsd}},
    {Op::Max, Form::Binary, false, {0, kIdMaxss, kIdMaxsd}},
    {Op::FlipSign, Form::Binary, false, {0, kIdXorps, kIdXorps, kIdXorps, kIdXorps}},
    {Op::UpperLanes, Form::Binary, false, {0, 0, 0, 0, 0, kIdPunpckhqdq}},
    {Op::MinBytes, Form::Binary, true, {0, 0, 0, 0, 0, kIdPminub}},
    {Op::ByteDistance, Form::Binary, true, {0, 0, 0, 0, 0, kIdPsadbw}},
    {Op::Shl, Form::Shift, false, {kIdShl}},
    {Op::Shr, Form::Shift, false, {kIdShr}},
    {Op::Sar, Form::Shift, false, {kIdSar}},
    {Op::SignedMul, Form::Wide, false, {kIdImul}},
    {Op::UnsignedMul, Form::Wide, false, {kIdMul}},
    {Op::SignedDiv, Form::Wide, false, {kIdIdiv}},
    {Op::UnsignedDiv, Form::Wide, false, {kIdDiv}},
    {Op::Negate, Form::InPlace, false, {kIdNeg}},
    {Op::Not, Form::InPlace, false, {kIdNot}},
    {Op::Splat, Form::Special, false, {0, 0, 0, kIdShufps, kIdUnpcklpd, kIdPunpcklqdq}},
    {Op::Sqrt, Form::Convert, false, {0, kIdSqrtss, kIdSqrtsd, kIdSqrtps, kIdSqrtpd}},
    {Op::IntToFloat, Form::Convert, false, {0, kIdCvtsi2ss, kIdCvtsi2sd}},
    {Op::FloatToInt, Form::Convert, false, {0, kIdCvttss2si, kIdCvttsd2si}},
    {Op::FloatResize, Form::Convert, false, {0, kIdCvtss2sd, kIdCvtsd2ss}},
    {Op::Bitcast, Form::Special, false, {0, kIdMovd, kIdMovq}},
    {Op::Extend, Form::Special, false, {}},
    {Op::Lea, Form::Special, false, {}},
    {Op::Store,
     Form::Special,
     false,
     {kIdMov, kIdMovss, kIdMovsd, kIdMovups, kIdMovups, kIdMovups}},
    {Op::Update, Form::Special, false, {}},
    {Op::PopFreeList, Form::Special, false, {}},
    {Op::Retain, Form::Special, false, {kIdAdd}},
    {Op::Release, Form::Special, false, {kIdSub}},
    {Op::Compare, Form::Special, false, {kIdCmp, kIdUcomiss, kIdUcomisd}},
    {Op::Test, Form::Special, true, {kIdTest}},
    {Op::Set, Form::Special, false, {0, kIdCmpss, kIdCmpsd}},
};

constexpr bool rows_are_in_order() {
  unsigned index = 0;
  for (const OpInfo& row : kOperations) {
    if (static_cast<unsigned>(row.op) != index++) return false;
  }
  return true;
}
static_assert(rows_are_in_order());

constexpr unsigned column_of(ir::Type type) {
  switch (type) {
    case ir::Type::F32: return 1;
    case ir::Type::F64: return 2;
    case ir::Type::F32x4: return 3;
    case ir::Type::F64x2: return 4;
    case ir::Type::I64x2: return 5;
    default: return 0;
  }
}

}  // namespace

const OpInfo& info(Op op) {
  static constexpr OpInfo kWithoutMnemonic{Op::Unreachable, Form::Special, false, {}};
  const auto row = static_cast<size_t>(op);
  return row < std::size(kOperations) ? kOperations[row] : kWithoutMnemonic;
}

Mnemonic mnemonic(Op op, ir::Type type) {
  const Mnemonic found = info(op).mnemonics[column_of(type)];
  if (found == kIdNone) throw std::logic_error("an x86-64 operation was given the wrong type");
  return found;
}

}  // namespace codegen::x64
