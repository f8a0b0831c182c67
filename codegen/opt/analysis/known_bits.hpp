#pragma once

#include <bit>
#include <cstdint>

#include "codegen/opt/analysis/fold.hpp"

namespace codegen::opt {

// The bits that a value has whenever it is computed. A Ref is thought of as 0 if it is null and as
// odd if it is not.
struct KnownBits {
  static KnownBits of_constant(uint64_t bits) { return {~bits, bits}; }
  static KnownBits at_most(uint64_t limit) { return {~low_bits(std::bit_width(limit)), 0}; }

  uint64_t unknown() const { return ~(zeros | ones); }
  bool is_constant() const { return unknown() == 0; }
  uint64_t unsigned_maximum() const { return ~zeros; }
  bool is_truth_value() const { return unsigned_maximum() <= 1; }
  bool is_non_negative() const { return unsigned_maximum() <= INT64_MAX; }
  int trailing_zeros() const { return std::countr_one(zeros); }

  // What is known of a value that may be either.
  KnownBits meet(KnownBits other) const { return {zeros & other.zeros, ones & other.ones}; }
  bool operator==(const KnownBits&) const = default;

  uint64_t zeros = 0;
  uint64_t ones = 0;
};

using KnownBitsTable = IdVector<ir::Value, KnownBits>;

// Nothing is known of a value that is newer than the table, unless it is a constant.
KnownBits known_bits(const ir::Function& function, const KnownBitsTable& table, ir::Value value);

// From what the table knows of the operands.
KnownBits derive_bits(const ir::Function& function, const KnownBitsTable& table,
                      const ir::Instruction& instruction);

}  // namespace codegen::opt
