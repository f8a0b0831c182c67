// The operations of the machine IR. One of them may stand for several x86 instructions: whatever
// sets flags is part of the operation that reads them, so flags are never live in between.
#pragma once

#include <array>
#include <cstdint>

#include "codegen/ir/opcode.hpp"

namespace codegen::x64 {

// Inputs are in parentheses. One input of an instruction may be the memory at its address.
enum class Op : uint8_t {
  // (a, b) -> result
  Add,
  Sub,
  Mul,
  Div,
  And,
  Or,
  Xor,
  Min,
  Max,
  FlipSign,  // b is the sign bit
  UpperLanes,
  MinBytes,
  ByteDistance,
  Shl,
  Shr,
  Sar,
  SignedMul,  // These four use rdx:rax, and the result's fixed location picks a half.
  UnsignedMul,
  SignedDiv,
  UnsignedDiv,

  // (a) -> result
  Negate,
  Not,
  Splat,
  Sqrt,
  IntToFloat,
  FloatToInt,
  FloatResize,
  Bitcast,
  Extend,  // Any load, and a copy if the width is full.

  Lea,          // (memory) -> its address
  Store,        // (memory, value)
  Update,       // (memory, value): applies `inner` in place
  PopFreeList,  // () -> an uninitialised block of `immediate` bytes
  Retain,       // (the object's first word)
  Release,

  // These two are only ever the `inner` of the next four, which apply it to their first two inputs
  // and look at `flag`.
  Compare,
  Test,
  Set,     // (a, b) -> 0 or 1
  Select,  // (a, b, if set, if clear) -> result
  Guard,   // (a, b, arguments...): a Trap if the flag is clear
  Branch,  // (a, b); successors: if set, if clear

  Publish,  // (value): copies it to the home numbered `immediate`

  Enter,     // () -> the function's parameters
  Call,      // (arguments...) -> results
  Allocate,  // A Call of the runtime's allocator.
  Trap,      // (arguments...): a call that never returns, and so needs no frame
  Jump,      // (the successor's arguments...)
  Switch,    // (index)
  Return,    // (results...)
  Unreachable,

  // Only after register allocation.
  Move,  // Copies every input to the matching result, all at once.
  Prologue,
  Epilogue,
};

// Operations of one form are emitted by the same routine.
enum class Form : uint8_t {
  Binary,   // Overwrites its first input.
  Shift,    // Likewise, with the count in cl or an immediate.
  Wide,     // Works in rdx:rax.
  InPlace,  // Overwrites its only input.
  Convert,  // Reads its only input, and writes another register.
  Special,  // Has a routine of its own.
};

// An asmjit instruction id.
using Mnemonic = uint32_t;

struct OpInfo {
  Op op;
  Form form;
  bool is_commutative;
  std::array<Mnemonic, 6> mnemonics;  // For Int or Ref, F32, F64, F32x4, F64x2 and I64x2.
};

const OpInfo& info(Op op);
Mnemonic mnemonic(Op op, ir::Type type);

// An x86 condition code, with its number. The last two also look at the parity flag.
enum class Flag : uint8_t {
  Below = 2,
  AboveOrEqual = 3,
  Equal = 4,
  NotEqual = 5,
  BelowOrEqual = 6,
  Above = 7,
  Parity = 10,
  Less = 12,
  GreaterOrEqual = 13,
  LessOrEqual = 14,
  Greater = 15,
  FloatEqual = 16,
  FloatNotEqual = 17,
};

constexpr Flag negated(Flag flag) {
  return static_cast<Flag>(static_cast<unsigned>(flag) ^ 1);
}
constexpr bool needs_parity(Flag flag) {
  return flag >= Flag::FloatEqual;
}

}  // namespace codegen::x64
