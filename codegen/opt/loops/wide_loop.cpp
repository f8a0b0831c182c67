// The wide loop does the greatest multiple of its width that leaves at least one iteration, and
// ends when the counter reaches the value that it then has.
#include "codegen/opt/loops/wide_loop.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "codegen/ir/edges.hpp"

namespace codegen::opt {

using ir::Condition;
using ir::Opcode;
using ir::Value;

std::optional<CountedLoop> CountedLoop::of(const LoopNest& nest, Loop loop) {
  if (nest.blocks(loop).size() != 1) return std::nullopt;
  Inductions inductions(nest, loop);
  const std::optional<TripCount> count = TripCount::of(nest, loop, inductions);
  if (!count || !count->is_exact()) return std::nullopt;
  const std::vector<Value>& parameters = nest.function()[nest.header(loop)].parameters;
  for (size_t index = 0; index < parameters.size(); ++index) {
    const std::optional<Recurrence> variable = inductions.of(parameters[index]);
    const int64_t step = variable ? variable->step.as_constant().value_or(0) : 0;
    if (step != 0) return CountedLoop{loop, std::move(inductions), *count, index, step};
  }
  return std::nullopt;
}

WideLoop::WideLoop(const LoopNest& nest, const CountedLoop& counted, int64_t width)
    : counter_(counted.counter),
      rest_(add_forwarder(nest.function(), nest.header(counted.loop))),
      gate_(nest, counted.loop, {rest_, nest.entry_edge(counted.loop).arguments}) {
  const Value last = counted.count.emit_last_iteration(gate_).emit(gate_);
  gate_.require(Condition::AboveOrEqual, last, gate_.integer(std::max(width, kMinIterations)));
  // With an even step, the counter's values repeat before 2^64 iterations.
  if (const int zeros = std::countr_zero<uint64_t>(counted.counter_step); zeros != 0) {
    const auto most = static_cast<int64_t>(UINT64_MAX >> zeros);
    gate_.require(Condition::BelowOrEqual, last, gate_.integer(most));
  }
  const Polynomial iterations(nest.function(), gate_.binary(Opcode::And, last, -width));
  const Polynomial start(nest.function(), initial_values()[counter_]);
  final_count_ = (start + iterations.scaled(counted.counter_step)).emit(gate_);
}

std::vector<Value> WideLoop::begin_body(std::vector<Value> initial) {
  ir::Function& function = gate_.function();
  body_ = function.add_block();
  for (const Value value : initial) function.add_parameter(body_, gate_.type_of(value));
  gate_.jump({body_, std::move(initial)});
  gate_.move_to(body_);
  return function[body_].parameters;
}

void WideLoop::end_body(const std::vector<Value>& next) {
  const ir::Block after = gate_.function().add_block();
  const Value has_more = gate_.compare(Condition::NotEqual, next[counter_], final_count_);
  gate_.branch(has_more, {body_, next}, {after});
  gate_.move_to(after);
}

}  // namespace codegen::opt
