// A header parameter is an induction variable if the back edge passes it itself plus invariants.
// Sums of such variables, and their products with invariants, follow in one forward sweep.
#include "codegen/opt/loops/induction.hpp"

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

constexpr int kMaxIncrements = 8;  // Of one variable in one iteration.
constexpr size_t kMaxTerms = 8;

std::optional<Recurrence> multiply(const Recurrence& varying, const Recurrence& invariant) {
  if (invariant.step != 0) return std::nullopt;
  const std::optional<Polynomial> start = varying.start.times(invariant.start);
  const std::optional<Polynomial> step = varying.step.times(invariant.start);
  if (!start || !step) return std::nullopt;
  return Recurrence{*start, *step};
}

}  // namespace

Value Recurrence::emit_at(ir::Builder& builder, const Polynomial& iteration) const {
  if (const std::optional<Polynomial> distance = step.times(iteration)) {
    return (start + *distance).emit(builder);
  }
  const Value count = iteration.emit(builder);
  const Value distance = builder.binary(Opcode::Mul, count, step.emit(builder));
  return builder.binary(Opcode::Add, start.emit(builder), distance);
}

Inductions::Inductions(const LoopNest& nest, Loop loop) : nest_(nest), loop_(loop) {
  const ir::Function& function = nest.function();
  const std::vector<Value>& parameters = function[nest.header(loop)].parameters;
  for (size_t index = 0; index < parameters.size(); ++index) {
    if (function[parameters[index]].type != ir::Type::Int) continue;
    if (const auto step = step_of(parameters[index], nest.back_edge(loop).arguments[index])) {
      recurrences_[parameters[index]] = {{function, nest.entry_edge(loop).arguments[index]}, *step};
    }
  }
  if (recurrences_.empty()) return;
  for (const ir::Block block : nest.blocks(loop)) {
    for (const Value value : function[block].instructions) {
      if (nest.is_invariant(loop, value)) continue;
      const std::optional<Recurrence> derived = derive(function[value]);
      if (derived && derived->start.term_count() + derived->step.term_count() <= kMaxTerms) {
        recurrences_[value] = *derived;
      }
    }
  }
}

std::optional<Recurrence> Inductions::of(Value value) const {
  if (nest_.function()[value].type != ir::Type::Int) return std::nullopt;
  if (nest_.is_invariant(loop_, value)) return Recurrence{{nest_.function(), value}, 0};
  const auto found = recurrences_.find(value);
  return found == recurrences_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Polynomial> Inductions::step_of(Value parameter, Value next) const {
  const ir::Function& function = nest_.function();
  Polynomial step;
  for (int count = 0; next != parameter; ++count) {
    const ir::Instruction& increment = function[next];
    const bool adds = increment.opcode == Opcode::Add;
    if (count == kMaxIncrements || (!adds && increment.opcode != Opcode::Sub)) return std::nullopt;
    next = increment.operands[0];
    Value amount = increment.operands[1];
    if (adds && nest_.is_invariant(loop_, next)) std::swap(next, amount);
    if (!nest_.is_invariant(loop_, amount)) return std::nullopt;
    step = step + Polynomial(function, amount).scaled(adds ? 1 : -1);
  }
  return step;
}

std::optional<Recurrence> Inductions::derive(const ir::Instruction& instruction) const {
  const Opcode opcode = instruction.opcode;
  if (opcode != Opcode::Add && opcode != Opcode::Sub && opcode != Opcode::Mul &&
      opcode != Opcode::Shl) {
    return std::nullopt;
  }
  const std::optional<Recurrence> left = of(instruction.operands[0]);
  const std::optional<Recurrence> right = left ? of(instruction.operands[1]) : std::nullopt;
  if (!left || !right) return std::nullopt;
  switch (opcode) {
    case Opcode::Add: return Recurrence{left->start + right->start, left->step + right->step};
    case Opcode::Sub: return Recurrence{left->start - right->start, left->step - right->step};
    case Opcode::Mul: return right->step == 0 ? multiply(*left, *right) : multiply(*right, *left);
    default: break;
  }
  const std::optional<uint64_t> count = nest_.function().constant_bits(instruction.operands[1]);
  if (!count) return std::nullopt;
  const auto factor = static_cast<int64_t>(uint64_t{1} << (*count % 64));
  return Recurrence{left->start.scaled(factor), left->step.scaled(factor)};
}

}  // namespace codegen::opt
