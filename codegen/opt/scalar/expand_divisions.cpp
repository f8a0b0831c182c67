// Division by a constant d is multiplication by m = ceil(2^k / d) and a shift by k (Granlund and
// Montgomery). The quotient is exact for every dividend up to n if (m * d - 2^k) * n < 2^k, so the
// fewer bits a dividend is known to have, the smaller m can be. A remainder follows from its
// quotient.
#include <bit>
#include <set>
#include <tuple>

#include "codegen/ir/rewrite.hpp"
#include "codegen/opt/analysis/propagate_bits.hpp"
#include "codegen/opt/scalar/scalar_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;
using Wide = __uint128_t;
using Division = std::tuple<Opcode, Value, Value>;

struct Reciprocal {
  Wide multiplier;
  int shift;
};

// The smallest with at least this shift. The divisor is below 2^63 and no power of two.
Reciprocal find_reciprocal(uint64_t divisor, uint64_t max_dividend, int min_shift) {
  for (int shift = min_shift;; ++shift) {
    const Wide power = Wide{1} << shift;
    const Wide multiplier = power / divisor + 1;
    if ((multiplier * divisor - power) * max_dividend < power) return {multiplier, shift};
  }
}

class DivisionBuilder {
 public:
  DivisionBuilder(ir::Builder& builder, Value dividend, uint64_t max_dividend)
      : builder_(builder), dividend_(dividend), max_dividend_(max_dividend) {}

  Value unsigned_quotient(uint64_t divisor) {
    if (std::has_single_bit(divisor)) {
      return shift(Opcode::LShr, dividend_, std::countr_zero(divisor));
    }
    if (divisor > INT64_MAX) {
      return builder_.compare(ir::Condition::AboveOrEqual, dividend_, divisor);
    }

    if (max_dividend_ <= UINT32_MAX) {
      const auto [multiplier, count] = find_reciprocal(divisor, max_dividend_, 0);
      if (count < 64 && multiplier * max_dividend_ <= UINT64_MAX) {
        return shift(Opcode::LShr, multiply(Opcode::Mul, multiplier), count);
      }
    }
    const auto [multiplier, count] = find_reciprocal(divisor, max_dividend_, 64);
    if (multiplier <= UINT64_MAX) {
      return shift(Opcode::LShr, multiply(Opcode::UMulHigh, multiplier), count - 64);
    }
    // The multiplier's 65th bit adds the dividend, which is done by halves so as not to overflow.
    const Value high = multiply(Opcode::UMulHigh, multiplier);
    const Value half_gap = shift(Opcode::LShr, builder_.binary(Opcode::Sub, dividend_, high), 1);
    return shift(Opcode::LShr, builder_.binary(Opcode::Add, half_gap, high), count - 65);
  }

  // By a divisor from 2 to 2^63.
  Value signed_quotient(uint64_t divisor) {
    if (std::has_single_bit(divisor)) {
      return shift(Opcode::AShr, biased_dividend(divisor), std::countr_zero(divisor));
    }
    // One that is exact up to the maximum is exact for the minimum too.
    const auto [multiplier, count] = find_reciprocal(divisor, INT64_MAX, 64);
    Value high = multiply(Opcode::SMulHigh, multiplier);
    if (multiplier > INT64_MAX) high = builder_.binary(Opcode::Add, high, dividend_);
    const Value rounded_down = shift(Opcode::AShr, high, count - 64);
    return builder_.binary(Opcode::Sub, rounded_down, shift(Opcode::AShr, dividend_, 63));
  }

  Value unsigned_remainder(uint64_t divisor) {
    if (std::has_single_bit(divisor)) return builder_.binary(Opcode::And, dividend_, divisor - 1);
    return left_over(builder_.binary(Opcode::Mul, unsigned_quotient(divisor), divisor));
  }

  Value signed_remainder(uint64_t divisor) {
    return left_over(std::has_single_bit(divisor)
                         ? builder_.binary(Opcode::And, biased_dividend(divisor), ~(divisor - 1))
                         : builder_.binary(Opcode::Mul, signed_quotient(divisor), divisor));
  }

 private:
  Value shift(Opcode opcode, Value value, int count) {
    return count == 0 ? value : builder_.binary(opcode, value, count);
  }
  Value multiply(Opcode opcode, Wide multiplier) {
    return builder_.binary(opcode, dividend_, static_cast<int64_t>(multiplier));
  }
  Value left_over(Value multiple) { return builder_.binary(Opcode::Sub, dividend_, multiple); }

  // Plus `power - 1` if it is negative, so that rounding down rounds towards zero.
  Value biased_dividend(uint64_t power) {
    const Value sign = power == 2 ? dividend_ : shift(Opcode::AShr, dividend_, 63);
    const Value bias = shift(Opcode::LShr, sign, 64 - std::countr_zero(power));
    return builder_.binary(Opcode::Add, dividend_, bias);
  }

  ir::Builder& builder_;
  Value dividend_;
  uint64_t max_dividend_;
};

Value expand_division(ir::Builder& builder, const Term& term, int64_t divisor, KnownBits dividend) {
  DivisionBuilder division(builder, term.a, dividend.unsigned_maximum());
  if (term.opcode == Opcode::UDiv) return division.unsigned_quotient(divisor);
  if (term.opcode == Opcode::URem) return division.unsigned_remainder(divisor);

  const uint64_t size = magnitude(divisor);
  const bool needs_sign = !dividend.is_non_negative() && size != 1;
  if (term.opcode == Opcode::SRem) {
    return needs_sign ? division.signed_remainder(size) : division.unsigned_remainder(size);
  }
  const Value quotient =
      needs_sign ? division.signed_quotient(size) : division.unsigned_quotient(size);
  return divisor > 0 ? quotient : builder.binary(Opcode::Sub, builder.integer(0), quotient);
}

// One machine division gives both results, so a remainder is worked out from the quotient if that
// is wanted too. Value numbering then merges the two quotients.
Value share_quotient(ir::Builder& builder, const Term& term, const std::set<Division>& divisions) {
  if (!is_remainder(term.opcode)) return {};
  const Opcode divide = term.opcode == Opcode::SRem ? Opcode::SDiv : Opcode::UDiv;
  if (!divisions.contains({divide, term.a, term.b})) return {};
  const Value quotient = builder.binary(divide, term.a, term.b);
  return builder.binary(Opcode::Sub, term.a, builder.binary(Opcode::Mul, quotient, term.b));
}

}  // namespace

bool expand_divisions(ir::Function& function) {
  std::set<Division> divisions;
  for (const ir::BasicBlock& block : function.blocks) {
    for (const Value value : block.instructions) {
      const Term term(function, value);
      if (is_division(term.opcode)) divisions.emplace(term.opcode, term.a, term.b);
    }
  }
  if (divisions.empty()) return false;

  KnownBitsTable bits = propagate_bits(function);
  return rewrite_instructions(function, [&](ir::Builder& builder, Value value) {
    const Term term(function, value);
    if (!is_division(term.opcode)) return Value();
    const int64_t divisor = function.constant_bits(term.b).value_or(0);
    if (divisor == 0) return share_quotient(builder, term, divisions);
    const Value result =
        expand_division(builder, term, divisor, known_bits(function, bits, term.a));
    bits.resize(function.values.size());
    bits[result] = bits[value];
    return result;
  });
}

}  // namespace codegen::opt
