// Marks what has an effect and all that it depends on, and sweeps the rest. An edge's argument is
// needed only if its parameter is, so values that feed only each other around a loop go too.
#include <utility>
#include <vector>

#include "codegen/ir/edges.hpp"
#include "codegen/opt/clean_up/steps.hpp"

namespace codegen::opt {
namespace {

bool must_stay(const ModuleEffects& effects, const ir::Function& function, ir::Value value) {
  const ir::Opcode opcode = function[value].opcode;
  if (opcode != ir::Opcode::Call && opcode != ir::Opcode::Allocate) {
    return has_trait(opcode, ir::kHasEffect);
  }
  EffectSummary summary;
  effects.accumulate(function, value, summary);
  return !summary.is_removable();
}

IdVector<ir::Value, bool> find_dead_values(const ModuleEffects& effects, ir::Function& function) {
  IdVector<ir::Value, bool> is_dead(function.values.size(), true);
  std::vector<ir::Value> unexplored;
  const auto mark = [&](ir::Value value) {
    if (is_dead[value]) unexplored.push_back(value);
    is_dead[value] = false;
  };

  IdVector<ir::Value, std::pair<ir::Block, uint32_t>> parameter_places(function.values.size());
  for (const ir::Block block : function.blocks.ids()) {
    uint32_t index = 0;
    for (const ir::Value parameter : function[block].parameters) {
      parameter_places[parameter] = {block, index++};
    }
    for (const ir::Value value : function[block].instructions) {
      if (must_stay(effects, function, value)) mark(value);
    }
  }

  const auto incoming = incoming_edges(function);
  while (!unexplored.empty()) {
    const ir::Value value = unexplored.back();
    unexplored.pop_back();
    for (const ir::Value operand : function[value].operands) mark(operand);
    if (const auto [block, index] = parameter_places[value]; block) {
      for (const ir::Edge* edge : incoming[block]) mark(edge->arguments[index]);
    }
  }
  return is_dead;
}

}  // namespace

bool remove_dead_code(const ModuleEffects& effects, ir::Function& function) {
  const IdVector<ir::Value, bool> is_dead = find_dead_values(effects, function);
  bool changed = remove_parameters(function, is_dead);
  for (ir::BasicBlock& block : function.blocks) {
    changed |=
        std::erase_if(block.instructions, [&](ir::Value value) { return is_dead[value]; }) > 0;
  }
  return changed;
}

}  // namespace codegen::opt
