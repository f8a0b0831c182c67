#include "codegen/opt/loops/wide_loop.hpp"

namespace codegen::opt {

using ir::Opcode;
using ir::Value;

WideLoop::WideLoop(const LoopNest& nest, Loop loop, const TripCount& count, int64_t width,
                   int64_t threshold)
    : width_(width),
      rest_(add_forwarder(nest.function(), nest.header(loop))),
      gate_(nest, loop, {rest_, nest.entry_edge(loop).arguments}) {
  assert(threshold >= width);
  const Value last = count.emit_last_iteration(gate_).emit(gate_);
  gate_.require(ir::Condition::AboveOrEqual, last, gate_.integer(threshold));
  iterations_ = gate_.binary(Opcode::And, last, -width);
}

std::vector<Value> WideLoop::begin_body(std::vector<Value> initial) {
  ir::Function& function = gate_.function();
  body_ = function.add_block();
  for (const Value value : initial) function.add_parameter(body_, gate_.type_of(value));
  std::vector<Value> carried = function[body_].parameters;

  function.add_parameter(body_, ir::Type::Int);
  initial.push_back(iterations_);
  gate_.jump({body_, std::move(initial)});
  gate_.move_to(body_);
  return carried;
}

void WideLoop::end_body(std::vector<Value> next) {
  ir::Function& function = gate_.function();
  const Value remaining = gate_.binary(Opcode::Add, function[body_].parameters.back(), -width_);
  next.push_back(remaining);
  const ir::Block after = function.add_block();
  gate_.branch(gate_.compare(ir::Condition::NotEqual, remaining, 0), {body_, std::move(next)},
               {after});
  gate_.move_to(after);
}

void WideLoop::resume(std::vector<Value> values) {
  gate_.jump({rest_, std::move(values)});
}

}  // namespace codegen::opt
