// Only loads in a loop's header are looked at. Such a load is valid before the loop if no guard or
// call precedes it. A field of an object that has been accessed before the loop may also pass
// guards that test something that changes with the iteration, since those cannot be about it.
#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "codegen/opt/analysis/aliasing.hpp"
#include "codegen/opt/analysis/control_flow.hpp"
#include "codegen/opt/memory/memory_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

class CellPreloading {
 public:
  CellPreloading(const ModuleEffects& effects, ir::Function& function)
      : effects_(effects), function_(function), flow_(function) {}

  bool run() {
    for (const Block block : flow_.loops.order()) {
      const graph::Loop loop = flow_.loops.loop_of(block);
      if (flow_.loops.is_header(block) && flow_.loops.is_innermost(loop)) preload(loop);
      for (const Value value : function_[block].instructions) {
        if (!is_access(function_[value].opcode)) continue;
        const Value base = function_[value].operands[0];
        if (!is_accessed_before(block, base)) accessed_in_[base] = block;
      }
    }
    return changed_;
  }

 private:
  bool is_accessed_before(Block block, Value base) const {
    const auto access = accessed_in_.find(base);
    return access != accessed_in_.end() && flow_.dominators.dominates(access->second, block);
  }

  std::unordered_set<Cell> stored_cells(graph::Loop loop) const {
    std::unordered_set<Cell> cells;
    for (const Block block : flow_.loops.nodes(loop)) {
      for (const Value value : function_[block].instructions) {
        if (function_[value].opcode == Opcode::Store) cells.emplace(function_, function_[value]);
      }
    }
    return cells;
  }

  void preload(graph::Loop loop) {
    const Block header = flow_.loops.header(loop);
    const Block preheader = flow_.dominators.immediate_dominator(header);
    if (function_[preheader].successors.size() != 1) return;
    const std::unordered_set<Cell> stored = stored_cells(loop);
    const ir::BasicBlock& block = function_[header];
    std::unordered_set<Value> varying(block.parameters.begin(), block.parameters.end());
    std::unordered_set<Value> inside = varying;
    bool has_passed_guard = false;
    for (const Value value : block.instructions) {
      const ir::Instruction instruction = function_[value];
      const auto uses_any = [&](const std::unordered_set<Value>& values) {
        return std::ranges::any_of(instruction.operands,
                                   [&](Value x) { return values.contains(x); });
      };
      if (instruction.opcode == Opcode::Call) return;
      if (instruction.opcode == Opcode::Guard) {
        const Value test = instruction.operands[0];
        if (function_[test].opcode != Opcode::Compare || !varying.contains(test)) return;
        has_passed_guard = true;
      }
      if (instruction.opcode == Opcode::Load && !uses_any(inside) &&
          stored.contains(Cell(function_, instruction)) &&
          (!has_passed_guard || is_known_field(header, instruction))) {
        std::vector<Value>& before = function_[preheader].instructions;
        before.insert(before.end() - 1, function_.values.add(instruction));
        changed_ = true;
      }
      if (uses_any(varying)) varying.insert(value);
      inside.insert(value);
    }
  }

  bool is_known_field(Block header, const ir::Instruction& load) const {
    return effects_.module().regions[load.region()].is_field &&
           function_.constant_bits(load.operands[1]) &&
           is_accessed_before(header, load.operands[0]);
  }

  const ModuleEffects& effects_;
  ir::Function& function_;
  ControlFlow flow_;
  std::unordered_map<Value, Block> accessed_in_;
  bool changed_ = false;
};

}  // namespace

bool preload_cells(const ModuleEffects& effects, ir::Function& function) {
  return function.blocks.size() > 1 && CellPreloading(effects, function).run();
}

}  // namespace codegen::opt
