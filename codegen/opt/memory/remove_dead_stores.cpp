// Goes backwards through each block, with a short list of the cells that a later store overwrites
// before anything can read them. A store to one of those is dead.
#include <algorithm>
#include <vector>

#include "codegen/opt/analysis/aliasing.hpp"
#include "codegen/opt/memory/memory_passes.hpp"

namespace codegen::opt {
namespace {

constexpr size_t kMaxOverwrittenCells = 32;

bool remove_dead_stores_in(ir::BasicBlock& block, const ir::Function& function,
                           const ModuleEffects& effects) {
  std::vector<Cell> overwritten;
  for (size_t position = block.instructions.size(); position-- > 0;) {
    ir::Value& value = block.instructions[position];
    const ir::Instruction& instruction = function[value];
    if (!is_store(instruction.opcode)) {
      std::erase_if(overwritten,
                    [&](const Cell& cell) { return may_read(effects, function, value, cell); });
    } else if (const Cell cell(function, instruction); std::ranges::count(overwritten, cell) != 0) {
      value = ir::Value();
    } else {
      if (overwritten.size() == kMaxOverwrittenCells) overwritten.erase(overwritten.begin());
      overwritten.push_back(cell);
    }
  }
  return std::erase(block.instructions, ir::Value()) != 0;
}

}  // namespace

bool remove_dead_stores(const ModuleEffects& effects, ir::Function& function) {
  bool changed = false;
  for (ir::BasicBlock& block : function.blocks) {
    changed |= remove_dead_stores_in(block, function, effects);
  }
  return changed;
}

}  // namespace codegen::opt
