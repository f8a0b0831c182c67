#include "aot/atlas/translation/builtin_calls.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "aot/atlas/builtins.hpp"
#include "aot/atlas/translation/containers.hpp"
#include "aot/atlas/translation/strings.hpp"

namespace aot::atlas {
namespace {

using ir::Value;

// A builtin that is one call of the runtime, with the same arguments.
struct Forwarding {
  Builtin builtin;
  const rt::Function* function;
  bool takes_result_header = false;
};

constexpr Forwarding kForwardings[] = {
    {Builtin::Input, &rt::kInput},
    {Builtin::Slice, &rt::kSlice},
    {Builtin::StrCmp, &rt::kCompareStrings},
    {Builtin::Trim, &rt::kTrim},
    {Builtin::ToUpper, &rt::kToUpper},
    {Builtin::ToLower, &rt::kToLower},
    {Builtin::Split, &rt::kSplit, true},
    {Builtin::ToChars, &rt::kToChars, true},
    {Builtin::FromChars, &rt::kFromChars},
    {Builtin::Sin, &rt::kSin},
    {Builtin::Cos, &rt::kCos},
    {Builtin::Round, &rt::kRound},
    {Builtin::Random, &rt::kRandom},
    {Builtin::ReadFile, &rt::kReadFile},
    {Builtin::WriteFile, &rt::kWriteFile},
    {Builtin::FileExists, &rt::kFileExists},
    {Builtin::RemoveFile, &rt::kRemoveFile},
    {Builtin::ReadDir, &rt::kReadDir, true},
    {Builtin::Now, &rt::kNow, true},
    {Builtin::Sleep, &rt::kSleep},
    {Builtin::FormatTime, &rt::kFormatTime},
    {Builtin::FormatTimeIso, &rt::kFormatTimeIso},
};

Operand forward_to_runtime(Emitter& out, Builtin builtin, ValueId result,
                           std::span<const Operand> in) {
  const Forwarding& row = *std::ranges::find(kForwardings, builtin, &Forwarding::builtin);
  const Kind kind = *builtin_info(builtin).signature.result;
  std::vector<Value> arguments;
  for (const Operand& operand : in) {
    arguments.push_back(operand.kinds.has_any(kHeapKinds) ? operand.object : operand.bits);
  }
  if (row.takes_result_header) {
    const ShapeId shape = out.flow().shape_of(result, kind);
    arguments.push_back(out.integer(kind == Kind::Array
                                        ? out.heap().array_header(shape)
                                        : out.heap().struct_header(shape, kTimeFieldCount)));
  }
  const Value returned = out.call_runtime(*row.function, std::move(arguments));
  if (!returned) return out.unit();
  return is_scalar(kind) ? out.scalar(kind, returned) : out.object(kind, returned);
}

// The special cases keep the general printer, and what it needs for floats, out of most programs.
void print_operand(Emitter& out, const Operand& operand) {
  if (operand.kinds == Kind::String) {
    out.call_runtime(rt::kPrintString, {operand.object});
  } else if (operand.kinds.within(kSignedTypes)) {
    out.call_runtime(rt::kPrintSigned, {operand.bits});
  } else if (operand.kinds.within(kUnsignedTypes)) {
    out.call_runtime(rt::kPrintUnsigned, {operand.bits});
  } else {
    out.call_runtime(rt::kPrintValue, {operand.object, out.integer_bits(operand), operand.tag});
  }
}

Operand pick(Emitter& out, ir::Condition first_wins, std::span<const Operand> in) {
  return out.scalar(Kind::Int64, out.select(out.compare(first_wins, in[0].bits, in[1].bits),
                                            in[0].bits, in[1].bits));
}

}  // namespace

Operand call_builtin(Emitter& out, const Statement& statement, std::span<const Operand> in) {
  switch (const auto builtin = static_cast<Builtin>(statement.operand)) {
    case Builtin::Print:
    case Builtin::Println:
    case Builtin::Panic:
      print_operand(out, in[0]);
      if (builtin != Builtin::Print) out.call_runtime(rt::kPrintNewline, {});
      if (builtin == Builtin::Panic) out.call_runtime(rt::kExit, {out.integer(kPanicStatus)});
      return out.unit();
    case Builtin::Len: return out.scalar(Kind::UInt64, length_of(out, in[0]));
    case Builtin::StrLen:
      return out.scalar(Kind::Int64, utf8_size(out, statement.inputs[0], in[0]));
    case Builtin::Sqrt: return out.scalar(Kind::Float64, out.unary(ir::Opcode::Sqrt, in[0].bits));
    case Builtin::Min: return pick(out, ir::Condition::Less, in);
    case Builtin::Max: return pick(out, ir::Condition::Greater, in);
    case Builtin::Memcpy: {
      Operand copy = in[0];
      if (copy.kinds.has_any(kHeapKinds)) copy.object = out.call_runtime(rt::kCopy, {copy.object});
      return copy;
    }
    default: return forward_to_runtime(out, builtin, statement.result, in);
  }
}

}  // namespace aot::atlas
