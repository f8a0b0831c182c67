// Each operation is tried on int64s, and falls back on the runtime's 80-bit version wherever that
// could give anything else: for an operand that is not whole, an overflow, a fraction, or -0.

#include "aot/atto/translation/arithmetic.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>

namespace aot::atto {
namespace {

using ir::Condition;
using ir::Value;

// The code for whole operands.
class Attempt {
 public:
  Attempt(Emitter& out, ir::Block fallback) : out(out), fallback_(fallback) {}

  void require(Condition condition, Value left, Value right) {
    const ir::Block next = out.add_block();
    out.branch(out.compare(condition, left, right), {next}, {fallback_});
    out.move_to(next);
  }
  void require(Condition condition, Value left, int64_t right) {
    require(condition, left, out.integer(right));
  }
  void require_whole(Operand operand) {
    if (!out.function().constant_bits(operand.tag)) {
      require(Condition::Equal, operand.tag, abi::kWhole);
    }
  }

  Emitter& out;

 private:
  ir::Block fallback_;
};

// A sum has overflowed if its sign differs from those of both its terms.
void require_exact_sum(Attempt& attempt, Value a, Value b, Value sum) {
  Emitter& out = attempt.out;
  if (const std::optional<int64_t> step = out.function().constant_bits(b)) {
    return attempt.require(*step >= 0 ? Condition::GreaterOrEqual : Condition::Less, sum, a);
  }
  const Value changes = out.binary(ir::Opcode::And, out.binary(ir::Opcode::Xor, a, sum),
                                   out.binary(ir::Opcode::Xor, b, sum));
  attempt.require(Condition::GreaterOrEqual, changes, 0);
}

Value whole_sum(Attempt& attempt, Value a, Value b) {
  const Value sum = attempt.out.binary(ir::Opcode::Add, a, b);
  require_exact_sum(attempt, a, b, sum);
  return sum;
}

Value whole_difference(Attempt& attempt, Value a, Value b) {
  const Value difference = attempt.out.binary(ir::Opcode::Sub, a, b);
  require_exact_sum(attempt, difference, b, a);
  return difference;
}

// Zero times a negative number is -0. So the sign that the upper half must repeat is taken from
// the operands, and then has to be that of the lower half too.
Value whole_product(Attempt& attempt, Value a, Value b) {
  Emitter& out = attempt.out;
  const Value product = out.binary(ir::Opcode::Mul, a, b);
  const Value sign = out.binary(ir::Opcode::AShr, out.binary(ir::Opcode::Xor, a, b), 63);
  attempt.require(Condition::Equal, out.binary(ir::Opcode::SMulHigh, a, b), sign);
  attempt.require(Condition::GreaterOrEqual, out.binary(ir::Opcode::Xor, product, sign), 0);
  return product;
}

Value whole_quotient(Attempt& attempt, Value a, Value b) {
  attempt.require(Condition::Greater, b, 0);
  const Value quotient = attempt.out.binary(ir::Opcode::SDiv, a, b);
  attempt.require(Condition::Equal, attempt.out.binary(ir::Opcode::Mul, quotient, b), a);
  return quotient;
}

Value whole_remainder(Attempt& attempt, Value a, Value b) {
  attempt.require(Condition::Greater, b, 0);
  return attempt.out.binary(ir::Opcode::SRem, a, b);
}

Value whole_order(Attempt& attempt, Value a, Value b) {
  Emitter& out = attempt.out;
  const Value is_greater = out.compare(Condition::Greater, a, b);
  return out.binary(ir::Opcode::Sub, is_greater, out.compare(Condition::Less, a, b));
}

template <ir::Opcode kOpcode>
Value whole_bits(Attempt& attempt, Value a, Value b) {
  return attempt.out.binary(kOpcode, a, b);
}

template <Condition kCondition>
Value whole_relation(Attempt& attempt, Value a, Value b) {
  return attempt.out.compare(kCondition, a, b);
}

struct Arithmetic {
  Opcode opcode;
  rt::Function fallback;
  Value (*on_wholes)(Attempt&, Value, Value);
  std::optional<abi::Tag> tag{};  // Of the result, if that never varies.
};

constexpr Arithmetic kArithmetic[] = {
    {Opcode::Add, rt::kAdd, whole_sum},
    {Opcode::Sub, rt::kSubtract, whole_difference},
    {Opcode::Mul, rt::kMultiply, whole_product},
    {Opcode::Div, rt::kDivide, whole_quotient},
    {Opcode::Mod, rt::kRemainder, whole_remainder},
    {Opcode::Pow, rt::kPower, nullptr},
    {Opcode::Or, rt::kOr, whole_bits<ir::Opcode::Or>, abi::kWhole},
    {Opcode::And, rt::kAnd, whole_bits<ir::Opcode::And>, abi::kWhole},
    {Opcode::Xor, rt::kXor, whole_bits<ir::Opcode::Xor>, abi::kWhole},
    {Opcode::Eq, rt::kEqual, whole_relation<Condition::Equal>, abi::kBool},
    {Opcode::Lt, rt::kLess, whole_relation<Condition::Less>, abi::kBool},
    {Opcode::Gt, rt::kGreater, whole_relation<Condition::Greater>, abi::kBool},
    {Opcode::Lte, rt::kLessOrEqual, whole_relation<Condition::LessOrEqual>, abi::kBool},
    {Opcode::Gte, rt::kGreaterOrEqual, whole_relation<Condition::GreaterOrEqual>, abi::kBool},
    {Opcode::Cmp, rt::kOrder, whole_order, abi::kWhole},
};

bool is_worth_attempting(const Emitter& out, Operand operand) {
  return out.function().constant_bits(operand.tag).value_or(abi::kWhole) == abi::kWhole;
}

// Both give an Operand.
template <typename OnWholes, typename Fallback>
Operand attempt_or_fall_back(Emitter& out, OnWholes on_wholes, Fallback fall_back) {
  const ir::Block fallback = out.add_cold_block();
  const ir::Block done = out.add_block(2);
  Attempt attempt(out, fallback);
  const Operand quick = on_wholes(attempt);
  out.jump({done, {quick.tag, quick.bits}});
  out.move_to(fallback);
  const Operand exact = fall_back();
  out.jump({done, {exact.tag, exact.bits}});
  out.move_to(done);
  const Operand merged = out.operand_of(done);
  return {quick.tag == exact.tag ? quick.tag : merged.tag, merged.bits};
}

}  // namespace

Operand emit_arithmetic(Emitter& out, Opcode opcode, Operand a, Operand b) {
  const Arithmetic* row = std::ranges::find(kArithmetic, opcode, &Arithmetic::opcode);
  if (row == std::end(kArithmetic)) throw std::logic_error("an Atto opcode has no translation");
  const auto fall_back = [&]() -> Operand {
    const Operand result = out.call_for_operand(row->fallback, {a.tag, a.bits, b.tag, b.bits});
    if (row->tag) return out.tagged(*row->tag, result.bits);
    // The bit is clear already. This lets the optimiser know, and drop the tests of it.
    const auto uncounted = static_cast<int64_t>(~abi::kCountedBit);
    return {out.binary(ir::Opcode::And, result.tag, uncounted), result.bits};
  };
  if (row->on_wholes == nullptr || !is_worth_attempting(out, a) || !is_worth_attempting(out, b)) {
    return fall_back();
  }
  const auto on_wholes = [&](Attempt& attempt) {
    attempt.require_whole(a);
    attempt.require_whole(b);
    return out.tagged(row->tag.value_or(abi::kWhole), row->on_wholes(attempt, a.bits, b.bits));
  };
  return attempt_or_fall_back(out, on_wholes, fall_back);
}

Value emit_truncation(Emitter& out, Operand number) {
  if (out.function().constant_bits(number.tag) == abi::kWhole) return number.bits;
  const auto fall_back = [&] {
    return out.call_for_operand(rt::kTruncate, {number.tag, number.bits});
  };
  const auto on_whole = [&](Attempt& attempt) {
    attempt.require_whole(number);
    return number;
  };
  return is_worth_attempting(out, number) ? attempt_or_fall_back(out, on_whole, fall_back).bits
                                          : fall_back().bits;
}

}  // namespace aot::atto
