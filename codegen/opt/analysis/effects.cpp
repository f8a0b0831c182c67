// Functions are summarized callees first. Those that call each other share one summary.
#include "codegen/opt/analysis/effects.hpp"

#include <algorithm>
#include <optional>
#include <span>

#include "codegen/ir/call_graph.hpp"
#include "codegen/opt/analysis/control_flow.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;

EffectSummary summarize_external(const ir::Function& function) {
  const ir::Effects& declared = function.effects;
  EffectSummary summary;
  if (declared.reads_memory) summary.reads.add_all();
  for (const ir::Region region : declared.writes) summary.writes.add(region);
  summary.is_observable = declared.is_observable || declared.never_returns;
  summary.allocates = std::ranges::count(function.signature.results, ir::Type::Ref) != 0;
  return summary;
}

}  // namespace

bool is_small_allocation(const ir::Function& function, const ir::Instruction& instruction) {
  if (instruction.opcode != Opcode::Allocate) return false;
  const std::optional<int64_t> size = function.constant_bits(instruction.operands[0]);
  return size && *size >= 0 && *size <= ir::kMaxRemovableAllocation;
}

bool allocates_directly(const ir::Function& function) {
  return std::ranges::any_of(function.blocks, [&](const ir::BasicBlock& block) {
    return std::ranges::any_of(block.instructions, [&](ir::Value value) {
      return function[value].opcode == Opcode::Allocate;
    });
  });
}

void EffectSummary::operator|=(const EffectSummary& other) {
  reads |= other.reads;
  writes |= other.writes;
  is_observable |= other.is_observable;
  may_diverge |= other.may_diverge;
  allocates |= other.allocates;
}

ModuleEffects::ModuleEffects(const ir::Module& module)
    : module_(module), summaries_(module.functions.size()) {
  const ir::CallGraph calls(module);
  const std::span<const ir::FunctionId> order = calls.bottom_up();
  for (auto first = order.begin(); first != order.end();) {
    const auto last = std::find_if(first, order.end(), [&](ir::FunctionId function) {
      return calls.component(function) != calls.component(*first);
    });
    EffectSummary shared;
    shared.may_diverge = calls.is_recursive(*first);
    for (const ir::FunctionId member : std::span(first, last)) {
      const ir::Function& function = module.functions[member];
      shared |= function.has_body() ? summarize_body(function) : summarize_external(function);
    }
    for (; first != last; ++first) summaries_[*first] = shared;
  }
}

EffectSummary ModuleEffects::summarize_body(const ir::Function& function) const {
  EffectSummary summary;
  summary.may_diverge = has_cycle(function);
  for (const ir::BasicBlock& block : function.blocks) {
    for (const ir::Value value : block.instructions) {
      const ir::Instruction& instruction = function[value];
      const bool fills_new_object = instruction.opcode == Opcode::Initialize &&
                                    function[instruction.operands[0]].opcode == Opcode::Allocate;
      if (!fills_new_object) accumulate(function, value, summary);
    }
  }
  return summary;
}

void ModuleEffects::accumulate(const ir::Function& function, ir::Value instruction,
                               EffectSummary& summary) const {
  const ir::Instruction& operation = function[instruction];
  switch (operation.opcode) {
    case Opcode::Load: summary.reads.add(operation.region()); break;
    case Opcode::Store:
    case Opcode::Initialize: summary.writes.add(operation.region()); break;
    case Opcode::Allocate:
      summary.is_observable |= !is_small_allocation(function, operation);
      summary.allocates = true;
      break;
    case Opcode::Call:
    case Opcode::Guard: accumulate_call(function, operation, summary); break;
    default: break;
  }
}

void ModuleEffects::accumulate_call(const ir::Function& function, const ir::Instruction& call,
                                    EffectSummary& summary) const {
  const ir::Function& callee = module_.functions[call.callee()];
  if (call.opcode == Opcode::Call && !callee.effects.never_returns) {
    summary |= of(call.callee());
    return;
  }
  summary.is_observable = true;
  const bool is_given_object = std::ranges::any_of(call.arguments(), [&](ir::Value argument) {
    return function[argument].type == ir::Type::Ref && !function.constant_bits(argument);
  });
  if (is_given_object || callee.has_body()) summary.reads |= of(call.callee()).reads;
}

}  // namespace codegen::opt
