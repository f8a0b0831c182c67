// The latch repeats the loop while left < right. If that also held one step before the first
// iteration, with a gap g between the sides, and the gap closes by s each time, then the last
// iteration is number (g - 1) / s. Until then both sides stay within the first gap, so they can
// wrap around only in their final step.
#include "codegen/opt/loops/trip_count.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <optional>

#include "codegen/opt/analysis/fold.hpp"
#include "codegen/opt/ranges/range.hpp"

namespace codegen::opt {
namespace {

using ir::Condition;

constexpr int64_t kMaxCountedStep = int64_t{1} << 32;

std::optional<int64_t> modest_step(const Recurrence& side) {
  const std::optional<int64_t> step = side.step.as_constant();
  return step && *step > -kMaxCountedStep && *step < kMaxCountedStep ? step : std::nullopt;
}

}  // namespace

std::optional<TripCount> TripCount::of(const LoopNest& nest, Loop loop,
                                       const Inductions& inductions) {
  const ir::Function& function = nest.function();
  const ir::Block latch = nest.latch(loop);
  if (!nest.is_exiting(loop, latch)) return std::nullopt;
  for (const Relation& test : relations_on_edge(function, latch, nest.back_edge(loop))) {
    const std::optional<Recurrence> left = inductions.of(test.left);
    const std::optional<Recurrence> right = inductions.of(test.right);
    if (!left || !right) continue;
    std::optional<TripCount> count = from_test(test, *left, *right);
    if (!count) continue;
    const ir::Value condition = function[function[latch].terminator()].operands[0];
    count->is_exact_ = function[condition].opcode == ir::Opcode::Compare &&
                       std::ranges::none_of(nest.blocks(loop), [&](ir::Block block) {
                         return block != latch && nest.is_exiting(loop, block);
                       });
    return count;
  }
  return std::nullopt;
}

std::optional<TripCount> TripCount::from_test(const Relation& test, const Recurrence& left,
                                              const Recurrence& right) {
  const std::optional<int64_t> left_step = modest_step(left);
  const std::optional<int64_t> right_step = modest_step(right);
  if (!left_step || !right_step) return std::nullopt;
  const int64_t speed = *left_step - *right_step;

  TripCount count;
  if (test.condition == Condition::NotEqual && std::abs(speed) == 1) {
    count.distance_ = (right.start - left.start).scaled(speed);
    return count;
  }
  if (!test.is_ordering() || *left_step < 0 || *right_step > 0 || speed == 0) return std::nullopt;

  const Polynomial low = left.start - left.step;
  const Polynomial high = right.start - right.step;
  const int64_t least_gap = test.is_strict() ? 1 : 0;
  count.speed_ = speed;
  count.distance_ = high - low - least_gap;
  count.preconditions_.push_back({test.condition, low, high});

  // The final step may carry a side beyond where the other started, but not beyond the order's end.
  const Limits all = Limits::all(test.order());
  const Condition at_most = less_or_equal(test.order());
  if (const int64_t overshoot = *left_step - least_gap; overshoot > 0) {
    count.preconditions_.push_back({at_most, high, static_cast<int64_t>(all.max - overshoot)});
  }
  if (const int64_t overshoot = -*right_step - least_gap; overshoot > 0) {
    count.preconditions_.push_back({at_most, static_cast<int64_t>(all.min + overshoot), low});
  }
  return count;
}

std::optional<uint64_t> TripCount::constant_last_iteration() const {
  for (const Precondition& precondition : preconditions_) {
    const std::optional<int64_t> left = precondition.left.as_constant();
    const std::optional<int64_t> right = precondition.right.as_constant();
    if (!left || !right || !fold_comparison(precondition.condition, ir::Type::Int, *left, *right)) {
      return std::nullopt;
    }
  }
  const std::optional<uint64_t> distance = distance_.as_constant();
  return distance ? std::optional(*distance / speed_) : std::nullopt;
}

Polynomial TripCount::emit_last_iteration(LoopGate& gate) const {
  if (const std::optional<uint64_t> last = constant_last_iteration()) {
    return static_cast<int64_t>(*last);
  }
  for (const Precondition& precondition : preconditions_) {
    const ir::Value left = precondition.left.emit(gate);
    gate.require(precondition.condition, left, precondition.right.emit(gate));
  }
  if (speed_ == 1) return distance_;
  return {gate.function(), gate.binary(ir::Opcode::UDiv, distance_.emit(gate), speed_)};
}

}  // namespace codegen::opt
