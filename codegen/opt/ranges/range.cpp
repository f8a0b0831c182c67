// Interval arithmetic. A result is worked out exactly, and then wrapped: in an order in which it
// would cross the end of the Ints, nothing is known of it.
#include "codegen/opt/ranges/range.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>

namespace codegen::opt {
namespace {

using ir::Opcode;

constexpr Exact kModulus = Exact{1} << 64;

// The same Ints as numbers of the order, or all its numbers if they are no interval there.
Limits wrapped(const Limits& limits, Order order) {
  const Limits all = Limits::all(order);
  if (limits.max - limits.min >= kModulus) return all;
  const Exact shift = ((limits.min - all.min) >> 64) * kModulus;
  const Limits shifted{limits.min - shift, limits.max - shift};
  return all.contains(shifted) ? shifted : all;
}

Range sum(const Range& left, const Range& right, bool subtracts) {
  const auto in = [&](Order order) {
    const Limits& a = left.in(order);
    const Limits& b = right.in(order);
    return Range(subtracts ? Limits{a.min - b.max, a.max - b.min}
                           : Limits{a.min + b.min, a.max + b.max});
  };
  return in(Order::Signed).intersected(in(Order::Unsigned));
}

Range product(const Limits& a, const Limits& b) {
  const auto [min, max] = std::minmax({a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max});
  return Range({min, max});
}

// The divisor is positive.
Range quotient(const Limits& a, const Limits& b) {
  return Range({a.min / (a.min < 0 ? b.min : b.max), a.max / (a.max < 0 ? b.max : b.min)});
}

Range signed_remainder(const Limits& a, const Limits& b) {
  const Exact most = std::max({-b.min, b.max, Exact{1}}) - 1;
  return Range({std::clamp(a.min, -most, Exact{0}), std::clamp(a.max, Exact{0}, most)});
}

Range shifted(Opcode opcode, const Range& value, const Range& count) {
  const std::optional<uint64_t> constant = count.as_constant();
  if (!constant) {
    return opcode == Opcode::LShr ? Range({0, value.in(Order::Unsigned).max}) : Range();
  }
  const unsigned bits = *constant % 64;
  if (opcode == Opcode::Shl) {
    return product(value.in(Order::Signed), {Exact{1} << bits, Exact{1} << bits});
  }
  const Limits& limits = value.in(opcode == Opcode::LShr ? Order::Unsigned : Order::Signed);
  return Range({limits.min >> bits, limits.max >> bits});
}

Exact ones_up_to(Exact number) {
  return (Exact{1} << std::bit_width(static_cast<uint64_t>(number))) - 1;
}

}  // namespace

Limits Limits::all(Order order) {
  return order == Order::Signed ? Limits{INT64_MIN, INT64_MAX} : Limits{0, UINT64_MAX};
}

Range::Range(const Limits& limits)
    : limits_{wrapped(limits, Order::Signed), wrapped(limits, Order::Unsigned)} {}

Range Range::of_width(ir::Width width) {
  const Exact count = Exact{1} << (8 * ir::size_in_bytes(ir::Type::Int, width));
  const Exact min = ir::sign_extends(width) ? -count / 2 : 0;
  return Range({min, min + count - 1});
}

std::optional<int64_t> Range::as_constant() const {
  const Limits& limits = in(Order::Signed);
  if (limits.min != limits.max) return std::nullopt;
  return static_cast<int64_t>(limits.min);
}

Range Range::united(const Range& other) const {
  Range result;
  for (const Order order : kOrders) {
    result.limits_[static_cast<size_t>(order)] = {std::min(in(order).min, other.in(order).min),
                                                  std::max(in(order).max, other.in(order).max)};
  }
  return result;
}

Range Range::intersected(const Range& other) const {
  return limited(Order::Signed, other.in(Order::Signed))
      .limited(Order::Unsigned, other.in(Order::Unsigned));
}

Range Range::limited(Order order, const Limits& allowed) const {
  if (allowed.contains(in(order))) return *this;
  const Order other = order == Order::Signed ? Order::Unsigned : Order::Signed;
  Range result = *this;
  result.narrow(order, allowed);
  result.narrow(other, wrapped(result.in(order), other));
  result.narrow(order, wrapped(result.in(other), order));
  return result;
}

Range Range::without(int64_t bits) const {
  Range result = *this;
  for (const Order order : kOrders) {
    const Exact number = exactly(bits).in(order).min;
    const auto [min, max] = result.in(order);
    result = result.limited(order, {min == number ? min + 1 : min, max == number ? max - 1 : max});
  }
  return result;
}

void Range::narrow(Order order, const Limits& allowed) {
  Limits& limits = limits_[static_cast<size_t>(order)];
  const Limits common{std::max(limits.min, allowed.min), std::min(limits.max, allowed.max)};
  if (common.min <= common.max) limits = common;
}

Range evaluate(Opcode opcode, const Range& left, const Range& right) {
  const Limits& a = left.in(Order::Unsigned);
  const Limits& b = right.in(Order::Unsigned);
  const Limits& signed_a = left.in(Order::Signed);
  const Limits& signed_b = right.in(Order::Signed);
  const Limits divisor{std::max(b.min, Exact{1}), std::max(b.max, Exact{1})};
  switch (opcode) {
    case Opcode::Add:
    case Opcode::Sub: return sum(left, right, opcode == Opcode::Sub);
    case Opcode::Mul: return product(signed_a, signed_b);
    case Opcode::UDiv: return quotient(a, divisor);
    case Opcode::SDiv: return right.is_nonnegative() ? quotient(signed_a, divisor) : Range();
    case Opcode::URem: return Range({0, std::min(a.max, divisor.max - 1)});
    case Opcode::SRem: return signed_remainder(signed_a, signed_b);
    case Opcode::And: return Range({0, std::min(a.max, b.max)});
    case Opcode::Or: return Range({std::max(a.min, b.min), ones_up_to(a.max | b.max)});
    case Opcode::Xor: return Range({0, ones_up_to(a.max | b.max)});
    case Opcode::Shl:
    case Opcode::LShr:
    case Opcode::AShr: return shifted(opcode, left, right);
    default: return {};
  }
}

}  // namespace codegen::opt
