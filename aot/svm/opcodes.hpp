// SVM's types, registers and instructions. The readers and writers all work from these tables.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "runtime-lib/svm/abi.hpp"

namespace aot::svm {

using runtime::svm::Fault;
using runtime::svm::Type;

// By type code. Empty for the code that no type has.
inline constexpr std::array<std::string_view, 16> kTypeNames = {
    "u8",  "i8",  "u16",   "i16", "u32",  "i32",   "u64", "i64",
    "f32", "f64", "usize", "",    "bool", "isize", "str", "bytes"};

// By number. Register 0 does not exist: for POP it means that the value is dropped.
inline constexpr std::array<std::string_view, 5> kRegisterNames = {"", "addr", "a", "b", "c"};
inline constexpr uint8_t kNoRegister = 0;
inline constexpr uint8_t kAddressRegister = 1;

constexpr std::string_view name_of(Type type) {
  return kTypeNames[static_cast<uint8_t>(type)];
}

enum class Opcode : uint8_t {
  Nop,
  Halt,
  Move,
  Register,
  ProgramCounter,
  StackPointer,
  MoveStackPointer,
  Push,
  PushList,
  PushBytes,
  Pop,
  Copy,
  Increment,
  Decrement,
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Negate,
  Power,
  And,
  Or,
  Xor,
  Not,
  ShiftLeft,
  ShiftRight,
  Equal,
  NotEqual,
  Greater,
  GreaterOrEqual,
  Less,
  LessOrEqual,
  Jump,
  JumpIfZero,
  JumpIfNotZero,
  Goto,
  GotoIfZero,
  GotoIfNotZero,
  External,
  Call,
  Return,
};

constexpr bool is_comparison(Opcode opcode) {
  return opcode >= Opcode::Equal && opcode <= Opcode::LessOrEqual;
}

// Whether it goes to the address in %addr.
constexpr bool is_goto(Opcode opcode) {
  return opcode >= Opcode::Goto && opcode <= Opcode::GotoIfNotZero;
}

// What follows an opcode in binary form.
enum class Layout : uint8_t {
  None,
  Type,
  TypeRegister,
  RegisterValue,  // A register, a type, and a value of that type.
  Value,          // A type, and a value of it.
  List,           // A type, a count, and that many values.
  Bytes,          // A count, and that many bytes.
  Number,         // Eight bytes.
  Address,        // Eight bytes, which are the index of an instruction.
};

// Bit n stands for the type with code n.
using TypeSet = uint16_t;

struct Encoding {
  uint8_t byte;
  Opcode opcode;
  std::string_view mnemonic;
  Layout layout = Layout::None;
  TypeSet types = UINT16_MAX;  // With any other type, the instruction traps when it runs.
  uint8_t count_size = 0;      // In bytes.

  bool takes(Type type) const { return (types >> static_cast<uint8_t>(type) & 1) != 0; }
};

std::span<const Encoding> encodings();
// The shortest encoding that can hold the count.
const Encoding& encoding_of(Opcode opcode, uint64_t count = 0);
// Null if the byte is no opcode.
const Encoding* find_encoding(uint8_t byte);
// In any letter case. Null if there is none.
const Encoding* find_mnemonic(std::string_view mnemonic);

}  // namespace aot::svm
