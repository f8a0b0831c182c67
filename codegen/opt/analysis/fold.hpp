// The results of operations on constants, given as their bits.
#pragma once

#include <cstdint>
#include <optional>

#include "codegen/opt/analysis/term.hpp"

namespace codegen::opt {

// For a pure operation other than Select whose first operand has the type. None if it is undefined.
std::optional<int64_t> fold(const Term& operation, ir::Type operand_type, int64_t a, int64_t b);

std::optional<int64_t> fold_integers(ir::Opcode opcode, int64_t a, int64_t b);
bool fold_comparison(ir::Condition condition, ir::Type type, int64_t a, int64_t b);

// The right operand with which an operation on Ints gives its left one, if there is any.
std::optional<int64_t> neutral_operand(ir::Opcode opcode);
// Add, Mul, And, Or and Xor, which are commutative too.
bool is_associative(ir::Opcode opcode);

// Exactly, for either float type.
double float_value(ir::Type type, int64_t bits);

inline constexpr uint64_t kSignBit = uint64_t{1} << 63;

constexpr int64_t wrapping_add(uint64_t a, uint64_t b) {
  return static_cast<int64_t>(a + b);
}
constexpr int64_t wrapping_sub(uint64_t a, uint64_t b) {
  return static_cast<int64_t>(a - b);
}
constexpr uint64_t magnitude(int64_t value) {
  return value < 0 ? wrapping_sub(0, value) : value;
}
// The lowest `count` bits, for a count from 0 to 64.
constexpr uint64_t low_bits(int count) {
  return count >= 64 ? UINT64_MAX : (uint64_t{1} << count) - 1;
}

}  // namespace codegen::opt
