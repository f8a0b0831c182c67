// What each operation does to partly known operands.
#include "codegen/opt/analysis/known_bits.hpp"

#include <algorithm>

namespace codegen::opt {
namespace {

using ir::Condition;
using ir::Opcode;

constexpr KnownBits kNonNull{.ones = 1};

// A bit is known where both addends' bits are, and the least and greatest sums carry alike.
KnownBits sum_bits(KnownBits a, KnownBits b, uint64_t carry) {
  const uint64_t least = a.ones + b.ones + carry;
  const uint64_t greatest = a.unsigned_maximum() + b.unsigned_maximum() + carry;
  const uint64_t known = ~(a.unknown() | b.unknown() | (least ^ greatest));
  return {~least & known, least & known};
}

KnownBits product_bits(KnownBits a, KnownBits b) {
  uint64_t greatest = 0;
  const bool wraps = __builtin_mul_overflow(a.unsigned_maximum(), b.unsigned_maximum(), &greatest);
  KnownBits result = wraps ? KnownBits() : KnownBits::at_most(greatest);
  result.zeros |= low_bits(a.trailing_zeros() + b.trailing_zeros());
  return result;
}

KnownBits quotient_bits(KnownBits a, KnownBits b) {
  return KnownBits::at_most(a.unsigned_maximum() / std::max<uint64_t>(b.ones, 1));
}

KnownBits remainder_bits(KnownBits a, KnownBits b) {
  return KnownBits::at_most(std::min(a.unsigned_maximum(), b.unsigned_maximum() - 1));
}

KnownBits shifted_bits(Opcode opcode, KnownBits a, KnownBits count) {
  if (!count.is_constant()) {
    if (opcode == Opcode::Shl) return {.zeros = low_bits(a.trailing_zeros())};
    return KnownBits::at_most(a.unsigned_maximum());
  }
  const auto shift = [&](uint64_t bits) -> uint64_t {
    return fold_integers(opcode, bits, count.ones).value_or(0);
  };
  return {~shift(a.unsigned_maximum()), shift(a.ones)};
}

KnownBits extended_bits(KnownBits a, ir::Width width) {
  return {~static_cast<uint64_t>(ir::extend(a.unsigned_maximum(), width)),
          static_cast<uint64_t>(ir::extend(a.ones, width))};
}

KnownBits comparison_bits(Condition condition, KnownBits a, KnownBits b) {
  if (is_equality(condition)) {
    const bool differ = ((a.ones & b.zeros) | (a.zeros & b.ones)) != 0;
    return differ ? KnownBits::of_constant(condition == Condition::NotEqual)
                  : KnownBits::at_most(1);
  }
  // An ordering is settled if it comes out the same with the operands at opposite extremes.
  const uint64_t sign = is_unsigned(condition) ? 0 : kSignBit;
  const auto least = [&](KnownBits bits) { return bits.ones | (bits.unknown() & sign); };
  const auto greatest = [&](KnownBits bits) { return bits.ones | (bits.unknown() & ~sign); };
  const bool one_way = fold_comparison(condition, ir::Type::Int, least(a), greatest(b));
  const bool other_way = fold_comparison(condition, ir::Type::Int, greatest(a), least(b));
  return one_way == other_way ? KnownBits::of_constant(one_way) : KnownBits::at_most(1);
}

KnownBits integer_bits(const Term& term, KnownBits a, KnownBits b) {
  const bool is_non_negative = a.is_non_negative() && b.is_non_negative();
  switch (term.opcode) {
    case Opcode::Add: return sum_bits(a, b, 0);
    case Opcode::Sub: return sum_bits(a, {b.ones, b.zeros}, 1);
    case Opcode::Mul: return product_bits(a, b);
    case Opcode::SDiv: return is_non_negative ? quotient_bits(a, b) : KnownBits();
    case Opcode::SRem: return is_non_negative ? remainder_bits(a, b) : KnownBits();
    case Opcode::UDiv: return quotient_bits(a, b);
    case Opcode::URem: return remainder_bits(a, b);
    case Opcode::And: return {a.zeros | b.zeros, a.ones & b.ones};
    case Opcode::Or: return {a.zeros & b.zeros, a.ones | b.ones};
    case Opcode::Xor:
      return {(a.zeros & b.zeros) | (a.ones & b.ones), (a.zeros & b.ones) | (a.ones & b.zeros)};
    case Opcode::Shl:
    case Opcode::LShr:
    case Opcode::AShr: return shifted_bits(term.opcode, a, b);
    case Opcode::Extend: return extended_bits(a, term.width);
    case Opcode::Compare: return comparison_bits(term.condition, a, b);
    default: return {};
  }
}

}  // namespace

KnownBits known_bits(const ir::Function& function, const KnownBitsTable& table, ir::Value value) {
  const ir::Instruction& definition = function[value];
  if (definition.opcode == Opcode::Constant) return KnownBits::of_constant(definition.immediate);
  if (definition.opcode == Opcode::Address && definition.type == ir::Type::Ref) return kNonNull;
  return table.contains(value) ? table[value] : KnownBits();
}

KnownBits derive_bits(const ir::Function& function, const KnownBitsTable& table,
                      const ir::Instruction& instruction) {
  if (instruction.opcode == Opcode::Allocate) return kNonNull;
  if (instruction.opcode == Opcode::Load) return extended_bits({}, instruction.width);
  if (!has_trait(instruction.opcode, ir::kPure) || is_vector(instruction.type)) return {};

  const Term term(instruction);
  const KnownBits a = known_bits(function, table, term.a);
  const KnownBits b = term.b ? known_bits(function, table, term.b) : KnownBits::of_constant(0);
  if (term.opcode == Opcode::Select) {
    const KnownBits c = known_bits(function, table, term.c);
    if (!a.is_constant()) return b.meet(c);
    return a.ones != 0 ? b : c;
  }

  const ir::Type operand_type = function[term.a].type;
  if (a.is_constant() && b.is_constant()) {
    const std::optional<int64_t> result = fold(term, operand_type, a.ones, b.ones);
    return result ? KnownBits::of_constant(*result) : KnownBits();
  }
  if (!is_float(operand_type)) return integer_bits(term, a, b);
  if (term.opcode == Opcode::Bitcast && operand_type == ir::Type::F32) {
    return KnownBits::at_most(UINT32_MAX);
  }
  return term.opcode == Opcode::Compare ? KnownBits::at_most(1) : KnownBits();
}

}  // namespace codegen::opt
