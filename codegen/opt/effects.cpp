// Functions are summarized callees first. Those that call each other share one summary.
#include "codegen/opt/effects.hpp"

#include <algorithm>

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

graph::Digraph direct_calls(const ir::Module& module) {
  std::vector<graph::Arc> arcs;
  for (const ir::FunctionId caller : module.functions.ids()) {
    const ir::Function& function = module.functions[caller];
    for (const ir::BasicBlock& block : function.blocks) {
      for (const ir::Value value : block.instructions) {
        const ir::Instruction& call = function[value];
        if (call.opcode != Opcode::Call && call.opcode != Opcode::Guard) continue;
        arcs.push_back({graph::Node(caller.index()), graph::Node(call.callee().index())});
      }
    }
  }
  return {module.functions.size(), arcs};
}

bool contains_cycle(const ir::Function& function) {
  const graph::StronglyConnectedComponents components(function.control_flow());
  return std::find(components.on_cycle.begin(), components.on_cycle.end(), true) !=
         components.on_cycle.end();
}

}  // namespace

void EffectSummary::operator|=(const EffectSummary& other) {
  reads |= other.reads;
  writes |= other.writes;
  is_observable |= other.is_observable;
  may_diverge |= other.may_diverge;
  allocates |= other.allocates;
}

ModuleEffects::ModuleEffects(const ir::Module& module)
    : module_(module), summaries_(module.functions.size()) {
  const graph::StronglyConnectedComponents groups(direct_calls(module));
  for (auto first = groups.order.begin(); first != groups.order.end();) {
    const auto last = std::find_if(first, groups.order.end(), [&](graph::Node node) {
      return groups.component[node] != groups.component[*first];
    });
    EffectSummary shared;
    shared.may_diverge = groups.on_cycle[*first];
    for (const graph::Node member : std::span(first, last)) {
      const ir::Function& function = module.functions[ir::FunctionId(member.index())];
      shared |= function.has_body() ? summarize_body(function) : summarize_external(function);
    }
    for (; first != last; ++first) summaries_[ir::FunctionId(first->index())] = shared;
  }
}

EffectSummary ModuleEffects::summarize_body(const ir::Function& function) const {
  EffectSummary summary;
  summary.may_diverge = contains_cycle(function);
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
    case Opcode::Allocate: {
      const std::optional<int64_t> size = function.constant_bits(operation.operands[0]);
      summary.is_observable |= !size || *size < 0 || *size > ir::kMaxRemovableAllocation;
      summary.allocates = true;
      break;
    }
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
  const bool is_given_object = std::ranges::any_of(call.operands, [&](ir::Value argument) {
    return function[argument].type == ir::Type::Ref && !function.constant_bits(argument);
  });
  if (is_given_object || callee.has_body()) summary.reads |= of(call.callee()).reads;
}

}  // namespace codegen::opt
