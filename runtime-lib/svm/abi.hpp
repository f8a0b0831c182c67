// The contract between compiled SVM programs and their part of the runtime.
#pragma once

#include <cstdint>
#include <iterator>

#include "runtime-lib/text/trap_text.hpp"

namespace runtime::svm {

// Types -------------------------------------------------------------------------------------------

// By their codes, which programs also push for EXT 0.
enum class Type : uint8_t {
  U8,
  I8,
  U16,
  I16,
  U32,
  I32,
  U64,
  I64,
  F32,
  F64,
  Usize,
  Bool = 0x0C,
  Isize,
  Str,
  Bytes,
};

constexpr bool is_type_code(uint8_t code) {
  return code <= static_cast<uint8_t>(Type::Usize) ||
         (code >= static_cast<uint8_t>(Type::Bool) && code <= static_cast<uint8_t>(Type::Bytes));
}

// Zero for str and bytes, whose size only the stack tells.
constexpr uint32_t size_of(Type type) {
  constexpr uint8_t kSizes[] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 0, 1, 8, 0, 0};
  return kSizes[static_cast<uint8_t>(type)];
}

constexpr bool is_scalar(Type type) {
  return size_of(type) != 0;
}

constexpr bool is_float(Type type) {
  return type == Type::F32 || type == Type::F64;
}

constexpr bool is_signed(Type type) {
  using enum Type;
  return type == I8 || type == I16 || type == I32 || type == I64 || type == Isize;
}

// The low bytes of `bits`, as many as the scalar type has, read as a signed number.
constexpr int64_t sign_extend(uint64_t bits, Type type) {
  const uint32_t unused = 64 - 8 * size_of(type);
  return static_cast<int64_t>(bits << unused) >> unused;
}

// Traps -------------------------------------------------------------------------------------------

inline constexpr uint32_t kStackLimit = 1024;  // A push traps if sp is already this large.
inline constexpr uint32_t kMaxCallDepth = 1 << 20;
inline constexpr uint32_t kRegisterSize = 8;

enum class Fault : uint8_t {
  StackFull,
  StackEmpty,
  PastTheEnd,
  MoveOutOfRange,
  DivisionByZero,
  DivisionOverflow,
  ExponentOutOfRange,
  WrongType,
  UnknownTypeCode,
  TooLargeForRegister,
  InvalidUtf8,
  UnknownRegister,
  UnknownExternal,
  CallsTooDeep,
  NoCaller,
};

// By Fault.
inline constexpr text::TrapText kFaultTexts[] = {
    {text::Trap::StackOverflow, "the stack already holds 1024 bytes"},
    {text::Trap::StackUnderflow, "the stack holds too few bytes"},
    {text::Trap::IndexOutOfBounds, "MSP has left sp past the bytes that were pushed"},
    {text::Trap::IndexOutOfBounds, "sp must stay within 0 to 1024"},
    {text::Trap::DivisionByZero, "the divisor is 0"},
    {text::Trap::IntegerOverflow, "the least integer divided by -1"},
    {text::Trap::IntegerOverflow, "the exponent must be within 0 to 4294967295"},
    {text::Trap::TypeMismatch, "the instruction does not take this type"},
    {text::Trap::TypeMismatch, "the last byte is not a type code"},
    {text::Trap::TypeMismatch, "a register holds at most 8 bytes"},
    {text::Trap::InvalidCast, "the text is not UTF-8"},
    {text::Trap::InvalidInstruction, "the registers are 1 to 4"},
    {text::Trap::InvalidInstruction, "the only external function is 0"},
    {text::Trap::StackOverflow, "more than 1048576 calls are active"},
    {text::Trap::StackUnderflow, "RET has no caller"},
};
static_assert(std::size(kFaultTexts) == static_cast<size_t>(Fault::NoCaller) + 1);

// The stack ---------------------------------------------------------------------------------------

// The VM's buffer is kept as two stacks that grow apart from one address, `bottom`:
// - Byte i below sp is at bottom[-1 - i]. Growing downwards makes a big-endian value a native one.
// - The bytes that MSP has left above sp start at bottom[kStackGap], the buffer's last byte first.
//   So a pop leaves them alone, and a push that overwrites some only lowers their count.
// Compiled code may read and write the gap as if it were bytes under an empty stack.
inline constexpr uint32_t kStackGap = 64;

struct Extent {
  uint64_t sp;
  int64_t above;  // The buffer's length minus sp. While it is negative, pushes and pops trap.
};

extern "C" {

[[noreturn]] void svm_trap(Fault fault);

// `bits` are zero-extended.
void svm_print_integer(Type type, uint64_t bits);  // Or a bool.
void svm_print_float(Type type, uint64_t bits);
void svm_print_text(const char* text, uint64_t size);

uint64_t svm_power(uint64_t base, uint64_t exponent);  // Modulo 2^64.
float svm_power_f32(float base, float exponent);
double svm_power_f64(double base, double exponent);
double svm_remainder(double dividend, double divisor);

// Lays out bytes as a push would, so that the last is at `top`.
void svm_store(uint8_t* top, const char* bytes, uint64_t size);

// These do all that an instruction does to the stack, its checks included. A type is str or bytes.
Extent svm_push(uint8_t* bottom, uint64_t sp, int64_t above, const char* bytes, uint64_t size);
Extent svm_move_sp(uint8_t* bottom, uint64_t sp, int64_t above, int64_t offset);
Extent svm_print_top(uint8_t* bottom, uint64_t sp, int64_t above);
Extent svm_copy(uint8_t* bottom, uint64_t sp, int64_t above, Type type);
Extent svm_discard(uint8_t* bottom, uint64_t sp, int64_t above, Type type);
Extent svm_not_equal(uint8_t* bottom, uint64_t sp, int64_t above, Type type);
// What a register would get from popping the top value, which stays.
uint64_t svm_top_bits(uint8_t* bottom, uint64_t sp, int64_t above, Type type);

}  // extern "C"

}  // namespace runtime::svm
