// A function value is a number, never an address. A call through one checks the argument count in
// it, and goes to the only possible target, or else to a dispatcher that picks among them.
#include "aot/atlas/translation/calls.hpp"

#include <utility>
#include <vector>

namespace aot::atlas {
namespace {

using ir::Condition;
using ir::Value;

std::vector<Value> argument_parts(Emitter& out, const Callee& callee,
                                  std::span<const Operand> arguments) {
  std::vector<Value> parts;
  for (size_t i = 0; i < callee.parameters.size(); ++i) {
    out.append_parts(parts, arguments[i], out.representation(callee.parameters[i]));
  }
  return parts;
}

Operand call_with_parts(Emitter& out, const Callee& callee, std::vector<Value> parts) {
  const std::vector<Value> results = out.call_function(callee.id, std::move(parts));
  return callee.result ? out.from_parts(results, out.representation(callee.result)) : out.unit();
}

// A binary search, which recurses to the logarithm of the number of targets.
void dispatch(Emitter& out, const IndirectCall& call, std::span<const uint32_t> targets,
              Value index, std::span<const Operand> arguments) {
  if (targets.size() == 1) {
    const Operand result = call_direct(out, out.context().function(targets[0]), arguments);
    out.return_values(out.parts(result, out.representation(call.dispatcher->result)));
    return;
  }
  const size_t half = targets.size() / 2;
  const ir::Block lower = out.add_block();
  const ir::Block upper = out.add_block();
  out.branch(out.compare(Condition::Below, index, targets[half]), {lower}, {upper});
  out.move_to(lower);
  dispatch(out, call, targets.first(half), index, arguments);
  out.move_to(upper);
  dispatch(out, call, targets.subspan(half), index, arguments);
}

}  // namespace

Operand call_direct(Emitter& out, const Callee& callee, std::span<const Operand> arguments) {
  return call_with_parts(out, callee, argument_parts(out, callee, arguments));
}

Operand call_indirect(Emitter& out, const Statement& statement, std::span<const Operand> in) {
  const uint32_t count = statement.operand;
  const Value function = in.back().bits;
  const Value expected_count = out.binary(ir::Opcode::LShr, function, runtime::kArgumentCountShift);
  out.require(out.compare(Condition::Equal, expected_count, count), rt::kTrapArgumentCount,
              {function, out.integer(count)});

  const ShapeId shape = out.flow().shape_of(statement.inputs.back(), Kind::Function);
  const Callee* callee = out.context().indirect_callee(shape, count, out.location());
  if (callee == nullptr) return out.nothing();
  std::vector<Value> parts = argument_parts(out, *callee, in);
  if (callee->is_dispatcher) parts.push_back(out.extend(function, ir::Width::U32));
  return call_with_parts(out, *callee, std::move(parts));
}

void emit_dispatcher(Emitter& out, const IndirectCall& call) {
  const std::vector<Operand> arguments = out.arguments_of(*call.dispatcher);
  const Value index = out.function()[ir::kEntryBlock].parameters.back();
  out.function().location = call.first_call;
  out.set_location(call.first_call);
  dispatch(out, call, call.targets, index, arguments);
}

}  // namespace aot::atlas
