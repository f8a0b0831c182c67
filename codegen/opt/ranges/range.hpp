#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "codegen/opt/ranges/relation.hpp"

namespace codegen::opt {

// Holds an Int in either order, and the sum or difference of two, exactly.
using Exact = __int128;

struct Limits {
  Exact min;
  Exact max;

  static Limits all(Order order);
  bool contains(const Limits& other) const { return min <= other.min && other.max <= max; }
};

// The values that an Int may have: an interval in each order. It is never empty.
class Range {
 public:
  Range() : limits_{Limits::all(Order::Signed), Limits::all(Order::Unsigned)} {}
  // The interval's numbers, modulo 2^64.
  explicit Range(const Limits& limits);
  static Range exactly(int64_t bits) { return Range({bits, bits}); }
  // What an Int is after a load or Extend of that width.
  static Range of_width(ir::Width width);

  const Limits& in(Order order) const { return limits_[static_cast<size_t>(order)]; }
  bool is_nonnegative() const { return in(Order::Signed).min >= 0; }
  std::optional<int64_t> as_constant() const;

  Range united(const Range& other) const;
  // If nothing is left, which happens only in code that never runs, the result is arbitrary.
  Range intersected(const Range& other) const;
  Range limited(Order order, const Limits& allowed) const;
  Range without(int64_t bits) const;

 private:
  void narrow(Order order, const Limits& allowed);

  std::array<Limits, 2> limits_;
};

// The result of an operation on two Ints.
Range evaluate(ir::Opcode opcode, const Range& left, const Range& right);

}  // namespace codegen::opt
