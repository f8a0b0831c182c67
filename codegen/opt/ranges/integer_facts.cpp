// Inequalities are proved on demand, as in ABCD (Bodik, Gupta and Sarkar): a search goes from the
// lower side through its known upper bounds until the two sides meet or their ranges settle the
// matter. The sides are mathematical integers, so a sum is looked into only if it cannot wrap.
#include "codegen/opt/ranges/integer_facts.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace codegen::opt {
namespace {

using ir::Condition;
using ir::Opcode;
using ir::Value;

constexpr int kMaxProofDepth = 6;
constexpr int kMaxProofSteps = 40;
constexpr size_t kMaxCeilings = 8;

}  // namespace

IntegerFacts::IntegerFacts(const ir::Function& function)
    : function_(function),
      ranges_(function.values.size()),
      newest_bounds_(function.values.size()),
      choices_(function.values.size()) {}

Range IntegerFacts::range(Value value) const {
  const std::optional<int64_t> bits = function_.constant_bits(value);
  return bits ? Range::exactly(*bits) : ranges_[value];
}

void IntegerFacts::define_choices(Value parameter, std::vector<Value> choices) {
  choices_[parameter] = std::move(choices);
}

void IntegerFacts::assume(const Relation& relation) {
  const auto [condition, left, right] = relation;
  if (relation.is_ordering()) {
    assume_at_most(relation.order(), left, relation.is_strict() ? 1 : 0, right);
    return;
  }
  for (const auto& [one, other] : {std::pair(left, right), std::pair(right, left)}) {
    if (condition == Condition::Equal) {
      assume_at_most(Order::Signed, one, 0, other);
      assume_at_most(Order::Unsigned, one, 0, other);
    } else if (const std::optional<int64_t> bits = range(other).as_constant()) {
      narrow(one, range(one).without(*bits));
    } else if (!function_.constant_bits(one) && prove({Order::Unsigned, one, 0, other})) {
      assume_at_most(Order::Unsigned, one, 1, other);
    }
  }
}

void IntegerFacts::assume_loosely(const Relation& relation) {
  const size_t known = bounds_.size();
  assume(relation);
  for (Bound& bound : std::span(bounds_).subspan(known)) bound.is_loose = true;
}

void IntegerFacts::assume_at_most(Order order, Value low, Exact gap, Value high) {
  const Limits all = Limits::all(order);
  narrow(low, range(low).limited(order, {all.min, range(high).in(order).max - gap}));
  narrow(high, range(high).limited(order, {range(low).in(order).min + gap, all.max}));

  const auto record = [&](Value value, Exact amount) {
    if (function_.constant_bits(value)) return;
    const BoundId older = std::exchange(newest_bounds_[value], BoundId(bounds_.size()));
    bounds_.push_back({value, high, amount, order, older});
  };
  record(low, gap);
  if (const std::optional<Offset> offset = as_offset(order, low)) {
    record(offset->base, gap + offset->amount);
  }
}

void IntegerFacts::narrow(Value value, const Range& range) {
  if (function_.constant_bits(value)) return;
  narrowings_.emplace_back(value, std::exchange(ranges_[value], range));
}

void IntegerFacts::forget_since(Mark mark) {
  for (; narrowings_.size() > mark.narrowings; narrowings_.pop_back()) {
    ranges_[narrowings_.back().first] = narrowings_.back().second;
  }
  for (; bounds_.size() > mark.bounds; bounds_.pop_back()) {
    newest_bounds_[bounds_.back().low] = bounds_.back().older;
  }
}

bool IntegerFacts::proves(const Relation& relation) const {
  const auto [condition, left, right] = relation;
  if (condition == Condition::Equal) {
    return prove({Order::Signed, left, 0, right}) && prove({Order::Signed, right, 0, left});
  }
  if (condition == Condition::NotEqual) {
    return std::ranges::any_of(kOrders, [&](Order order) {
      return prove({order, relation.left, 1, relation.right}) ||
             prove({order, relation.right, 1, relation.left});
    });
  }
  const Exact gap = relation.is_strict() ? 1 : 0;
  if (prove({relation.order(), left, gap, right})) return true;
  // Above a number that is not negative, the signed order implies the unsigned one.
  return relation.order() == Order::Unsigned && range(left).is_nonnegative() &&
         prove({Order::Signed, left, gap, right});
}

std::optional<bool> IntegerFacts::decide(const Relation& relation) const {
  if (proves(relation)) return true;
  if (proves(relation.negated())) return false;
  return std::nullopt;
}

std::vector<IntegerFacts::Ceiling> IntegerFacts::ceilings(Value value) const {
  std::vector<Ceiling> found{{value, 0}};
  for (size_t next = 0; next < std::min(found.size(), kMaxCeilings); ++next) {
    const auto [low, gap] = found[next];
    // A quotient is below its dividend, but seldom near it.
    const Opcode opcode = function_[low].opcode;
    if (opcode == Opcode::Constant || opcode == Opcode::UDiv || opcode == Opcode::LShr) continue;
    BoundId id = newest_bounds_[low];
    for (size_t seen = 0; id && seen < kMaxCeilings; id = bounds_[id.index()].older, ++seen) {
      const Bound& bound = bounds_[id.index()];
      if (bound.is_loose || !holds_in(Order::Unsigned, bound)) continue;
      found.push_back({bound.high, gap + bound.gap});
    }
    if (const std::optional<Offset> offset = as_offset(Order::Unsigned, low)) {
      found.push_back({offset->base, gap - offset->amount});
    }
  }
  return found;
}

bool IntegerFacts::prove(const Question& question) const {
  steps_left_ = kMaxProofSteps;
  return search(question, kMaxProofDepth);
}

bool IntegerFacts::search(const Question& question, int depth) const {
  const auto [order, low, gap, high] = question;
  if (low == high) return gap <= 0;
  const Limits below = range(low).in(order);
  const Limits above = range(high).in(order);
  if (below.max + gap <= above.min) return true;
  if (below.min + gap > above.max || depth-- == 0 || --steps_left_ < 0) return false;

  if (const std::optional<Offset> offset = as_offset(order, low)) {
    if (search({order, offset->base, gap + offset->amount, high}, depth)) return true;
  }
  if (const std::optional<Offset> offset = as_offset(order, high)) {
    if (search({order, low, gap - offset->amount, offset->base}, depth)) return true;
  }
  return search_bounds(question, depth) || search_choices(question, &Question::low, depth) ||
         search_choices(question, &Question::high, depth);
}

bool IntegerFacts::search_bounds(const Question& question, int depth) const {
  if (function_.constant_bits(question.low)) return false;
  for (BoundId id = newest_bounds_[question.low]; id && --steps_left_ >= 0;) {
    const Bound& bound = bounds_[id.index()];
    id = bound.older;
    if (holds_in(question.order, bound) &&
        search({question.order, bound.high, question.gap - bound.gap, question.high}, depth)) {
      return true;
    }
  }
  return false;
}

bool IntegerFacts::holds_in(Order order, const Bound& bound) const {
  return bound.order == order ||
         (range(bound.low).is_nonnegative() && range(bound.high).is_nonnegative());
}

bool IntegerFacts::search_choices(const Question& question, Value Question::*side,
                                  int depth) const {
  const ir::Instruction& definition = function_[question.*side];
  std::span<const Value> choices;
  if (definition.opcode == Opcode::Select) choices = std::span(definition.operands).subspan(1);
  if (definition.opcode == Opcode::Parameter) choices = choices_[question.*side];
  return !choices.empty() && std::ranges::all_of(choices, [&](Value choice) {
    Question part = question;
    part.*side = choice;
    return search(part, depth);
  });
}

std::optional<IntegerFacts::Offset> IntegerFacts::as_offset(Order order, Value value) const {
  const ir::Instruction& sum = function_[value];
  if (sum.opcode != Opcode::Add) return std::nullopt;
  const std::optional<int64_t> amount = function_.constant_bits(sum.operands[1]);
  if (!amount) return std::nullopt;
  const Limits base = range(sum.operands[0]).in(order);
  if (!Limits::all(order).contains({base.min + *amount, base.max + *amount})) return std::nullopt;
  return Offset{sum.operands[0], *amount};
}

}  // namespace codegen::opt
