// The contract between compiled Atto programs and their part of the runtime.
#pragma once

#include <cstdint>
#include <iterator>
#include <string_view>

#include "runtime-lib/abi.hpp"
#include "runtime-lib/text/extended.hpp"
#include "runtime-lib/text/trap_text.hpp"

namespace runtime::atto {

using text::Extended;

// Values ------------------------------------------------------------------------------------------

// What a value is, and so what its bits are.
enum Tag : uint64_t {
  kWhole,       // A number that is an int64, and not -0.
  kReal,        // Any other number: its significand. The tag also holds its sign and exponent.
  kNull,        // Zero.
  kError,       // An ErrorText.
  kBool,        // 0 or 1.
  kFunction,    // The number of its code.
  kLiteral,     // The address of a constant String.
  kString = 8,  // The address of a counted String, whose text is any bytes but NUL.
  kReference,   // The address of a counted Reference.
};
inline constexpr uint64_t kCountedBit = kString;
inline constexpr uint64_t kKindMask = 15;
inline constexpr unsigned kExponentShift = 8;

// Calls take it as two arguments, and return it in two registers.
struct Value {
  uint64_t tag;
  uint64_t bits;
};

enum ErrorText : uint8_t { kFailedCode, kZeroDivisor };
inline constexpr std::string_view kErrorTexts[] = {"error", "divide by 0"};

// The only struct on the heap, so it has layout 0.
struct Reference {
  uint64_t header;
  Object* owned;  // What `held` points to, if that is counted.
  Value held;
  Value* variable;
};

inline Value number_value(long double number) {
  const Extended parts = Extended::of(number);
  const int exponent = parts.exponent();
  if (parts.significand == 0 && parts.sign_and_exponent == 0) return {kWhole, 0};
  if (exponent >= 0 && exponent < 63 && parts.significand << (exponent + 1) == 0) {
    const uint64_t magnitude = parts.significand >> (63 - exponent);
    return {kWhole, parts.is_negative() ? 0 - magnitude : magnitude};
  }
  return {kReal | uint64_t{parts.sign_and_exponent} << kExponentShift, parts.significand};
}

// As x86 converts: the least int64 for NaN and for what is out of range.
inline int64_t truncated(long double number) {
  return number > -0x1p63L && number < 0x1p63L ? static_cast<int64_t>(number) : INT64_MIN;
}

// The machine -------------------------------------------------------------------------------------

inline constexpr uint32_t kStackLimit = 250;
inline constexpr uint32_t kMaxCallDepth = 200'000;
inline constexpr uint32_t kMaxLineSize = 8191;

// The values that are not in registers. They lie beneath those that are.
struct Stack {
  uint64_t depth;
  Value values[kStackLimit];
};

enum class Fault : uint8_t {
  NotANumber,
  FractionalDivisor,
  RemainderOverflow,
  StoreInFunction,
  CallsTooDeep,
};

// By Fault.
inline constexpr text::TrapText kFaultTexts[] = {
    {text::Trap::TypeMismatch, "expected a number"},
    {text::Trap::DivisionByZero, "the divisor of MOD truncates to 0"},
    {text::Trap::IntegerOverflow, "MOD of -2^63 by -1"},
    {text::Trap::InvalidInstruction, "a function has no variables to set"},
    {text::Trap::StackOverflow, "more than 200000 calls are active"},
};
static_assert(std::size(kFaultTexts) == static_cast<size_t>(Fault::CallsTooDeep) + 1);

// A call takes over the counts of the values that it is given, unless it is said to borrow them.
extern "C" {

[[noreturn]] void atto_trap(Fault fault);

// These are whole instructions, for any operands.
using BinaryOperation = Value(uint64_t a_tag, uint64_t a_bits, uint64_t b_tag, uint64_t b_bits);
BinaryOperation atto_add, atto_subtract, atto_multiply, atto_divide, atto_remainder, atto_power;
BinaryOperation atto_or, atto_and, atto_xor, atto_order;
BinaryOperation atto_equal, atto_less, atto_greater, atto_less_or_equal, atto_greater_or_equal;
Value atto_truncate(uint64_t tag, uint64_t bits);

void atto_retain(uint64_t tag, uint64_t bits);
void atto_release(uint64_t tag, uint64_t bits);
uint64_t atto_concatenate(uint64_t a_tag, uint64_t a_bits, uint64_t b_tag, uint64_t b_bits);
uint64_t atto_refer(Value& variable, uint64_t tag, uint64_t bits);  // Borrows.
Value atto_dereference(uint64_t reference);
void atto_assign(uint64_t reference, uint64_t tag, uint64_t bits);

void atto_print(uint64_t tag, uint64_t bits);
uint64_t atto_read_line();
void atto_dump(Stack& stack);

void atto_push(Stack& stack, uint64_t tag, uint64_t bits);  // A full stack drops it, and says so.
void atto_push_result(Stack& stack, uint64_t tag, uint64_t bits);  // Unless it is null.
Value atto_pop(Stack& stack);                                      // The stack is not empty.
void atto_clear(Stack& stack);
// Returns 0, and moves nothing, if the count is no number or there are too few values.
uint64_t atto_pass_arguments(Stack& from, Stack& to, uint64_t count_tag, uint64_t count_bits);

// Releases all that is still held by the arrays of Values and of Stacks at these addresses.
void atto_finish(uint64_t variables, uint64_t variable_count, uint64_t stacks,
                 uint64_t stack_count);

}  // extern "C"

}  // namespace runtime::atto
