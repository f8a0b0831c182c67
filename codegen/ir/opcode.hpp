// The IR's types and operations.
#pragma once

#include <cstdint>
#include <string_view>

namespace codegen::ir {

enum class Type : uint8_t {
  Void,
  Int,  // 64 bits. Narrower integers exist only in memory and through Extend.
  F32,
  F64,
  // Null, or the start of a counted object. Until counts are inserted it behaves like a pointer to
  // collected memory: passes may copy it and drop it freely.
  Ref,
  I64x2,
  F32x4,
  F64x2,
};

constexpr bool is_float(Type type) {
  return type == Type::F32 || type == Type::F64;
}
constexpr bool is_vector(Type type) {
  return type >= Type::I64x2;
}

// How much of an Int a memory access or Extend keeps, and how it is widened again. Any other type
// is accessed in full, and a store uses the unsigned widths.
enum class Width : uint8_t { Full, I8, U8, I16, U16, I32, U32 };

uint32_t size_in_bytes(Type type, Width width = Width::Full);
int64_t extend(int64_t value, Width width);
Width unsigned_width(Width width);
inline bool sign_extends(Width width) {
  return width != unsigned_width(width);
}

// Floats take the first six, and with a NaN only NotEqual holds. Refs take the first two.
enum class Condition : uint8_t {
  Equal,
  NotEqual,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Below,  // This one and the rest are unsigned.
  BelowOrEqual,
  Above,
  AboveOrEqual,
};

constexpr bool is_equality(Condition condition) {
  return condition == Condition::Equal || condition == Condition::NotEqual;
}
constexpr bool is_unsigned(Condition condition) {
  return condition >= Condition::Below;
}

// Holds for (b, a) exactly when the condition holds for (a, b).
Condition swapped(Condition condition);
// Not valid for the ordering of floats.
Condition negated(Condition condition);

// Operands are in parentheses; the other fields of Instruction that matter are named after them.
// A condition is any Int, and holds unless it is zero. A truth value is an Int that is 0 or 1. A
// pass that needs a condition to be a truth value must show that it is one.
enum class Opcode : uint8_t {
  // These two belong to no block and may be used anywhere.
  Constant,   // immediate: the bits, zero-extended. The only Ref is null. Not a vector.
  Address,    // data(): an Int, or a Ref if the data is an object with an immortal count.
  Parameter,  // Of its block. The entry block's are the function's.

  // (Int, Int), wrapping. Add, Sub, And, Or and Xor also take I64x2.
  Add,
  Sub,
  Mul,
  SMulHigh,
  UMulHigh,
  SDiv,  // This and the next three are undefined for a zero divisor, and for the minimum by -1.
  UDiv,
  SRem,
  URem,
  And,
  Or,
  Xor,
  Shl,  // Shift counts are taken modulo 64.
  LShr,
  AShr,
  Extend,  // (Int) width

  // On floats or vectors of them, strictly IEEE 754. A NaN result's sign and payload may vary.
  FAdd,
  FSub,
  FMul,
  FDiv,
  FNeg,
  Sqrt,

  IntToFloat,   // (Int), read as signed
  FloatToInt,   // (float), truncated; the minimum Int for NaN and out of range
  FloatResize,  // (F32) -> F64, or the reverse
  Bitcast,      // (Int) -> float, or the reverse. An F32 is the low half, zero-extended.
  Splat,        // (scalar) -> vector
  FirstLane,    // (I64x2) -> Int

  // (I64x2, I64x2)
  UpperLanes,    // The second lane of each.
  MinBytes,      // The lesser of each pair of unsigned bytes.
  ByteDistance,  // In each lane, the sum of the absolute differences of its unsigned bytes.

  Compare,  // (a, b) condition -> truth value
  Select,   // (condition, if it holds, otherwise)

  // The address is base + index + immediate; the base is a Ref or Int and the index counts bytes.
  // An access through a Ref stays inside its object. It is valid only after the guards before it.
  Load,        // (base, index) immediate, width, region()
  Store,       // (base, index, value) immediate, width, region()
  Initialize,  // A Store to bytes that nothing has read or written since their Allocate.
  // (size in bytes) immediate: the first word of the object, whose other bytes are zero. It may
  // end the program for lack of memory, which counts as an effect unless the size is a constant of
  // at most kMaxRemovableAllocation.
  Allocate,
  // (Ref) immediate: 1 if the operand is known not to be null. Once these are inserted, a store of
  // a Ref is a plain store.
  Retain,
  Release,

  // (arguments...) callee(). Void. Ref arguments are borrowed and Ref results owned.
  Call,
  Result,  // (call) immediate: which result. Only other Results come between it and its call.
  // (condition, arguments...) callee(). Unless it holds, calls a function that never returns.
  Guard,

  // Mutable variables, which promote_variables turns into SSA form. immediate: the Variable.
  GetVariable,  // Zero if never set.
  SetVariable,  // (value)
  // (scalar) immediate: index in Function::watched. Copies it to where debuggers look for that
  // variable. Only unoptimised code keeps these.
  Publish,

  // Terminators, whose edges are BasicBlock::successors.
  Jump,
  Branch,  // (condition) edges: if it holds, otherwise
  Switch,  // (Int) edges: for 0, 1, ..., and a last one for every other value
  Return,  // (results...)
  Unreachable,
};
inline constexpr unsigned kOpcodeCount = static_cast<unsigned>(Opcode::Unreachable) + 1;

constexpr bool is_remainder(Opcode opcode) {
  return opcode == Opcode::SRem || opcode == Opcode::URem;
}
// These two include the remainders.
constexpr bool is_division(Opcode opcode) {
  return opcode == Opcode::SDiv || opcode == Opcode::UDiv || is_remainder(opcode);
}
constexpr bool is_signed_division(Opcode opcode) {
  return opcode == Opcode::SDiv || opcode == Opcode::SRem;
}

inline constexpr int64_t kMaxRemovableAllocation = 4096;

enum Trait : uint8_t {
  // The result depends only on the operands, and nothing else happens.
  kPure = 1 << 0,
  // May run even where the program would not have run it.
  kSpeculatable = 1 << 1,
  kCommutative = 1 << 2,
  // Must stay even if its result is unused. Calls and allocations depend on more than the opcode.
  kHasEffect = 1 << 3,
  kTerminator = 1 << 4,
};

inline constexpr int kVariadic = -1;

struct OpcodeInfo {
  Opcode opcode;
  std::string_view name;
  int operand_count;
  unsigned traits;
};

const OpcodeInfo& info(Opcode opcode);
inline bool has_trait(Opcode opcode, Trait trait) {
  return (info(opcode).traits & trait) != 0;
}

}  // namespace codegen::ir
