// A block is final if it allocates little, and leads only to final blocks or to the end of the
// program. No loop is, unless it is cold and allocates nothing at all. The checked copy of a loop
// that is sure to trap is such a one.
#include "codegen/opt/counts/final_blocks.hpp"

#include <algorithm>
#include <iterator>
#include <vector>

#include "codegen/ir/edges.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

// The cold blocks from which control never returns, allocates or becomes warm again.
IdVector<Block, bool> find_dead_ends(const ir::Function& function, const ModuleEffects& effects) {
  const auto goes_on = [&](Value value) {
    const ir::Instruction& instruction = function[value];
    return instruction.opcode == Opcode::Return || instruction.opcode == Opcode::Allocate ||
           (instruction.opcode == Opcode::Call && effects.of(instruction.callee()).allocates);
  };
  IdVector<Block, bool> is_dead_end(function.blocks.size(), true);
  std::vector<Block> pending;
  for (const Block block : function.blocks.ids()) {
    if (!function[block].is_cold || std::ranges::any_of(function[block].instructions, goes_on)) {
      pending.push_back(block);
    }
  }
  const graph::Digraph control_flow = function.control_flow();
  while (!pending.empty()) {
    const Block block = pending.back();
    pending.pop_back();
    if (!is_dead_end[block]) continue;
    is_dead_end[block] = false;
    std::ranges::copy(control_flow.predecessors(block), std::back_inserter(pending));
  }
  return is_dead_end;
}

}  // namespace

IdVector<Block, bool> find_final_blocks(const ir::Function& function,
                                        const ModuleEffects& effects) {
  const auto may_allocate_much = [&](Value value) {
    const ir::Instruction& instruction = function[value];
    if (instruction.opcode == Opcode::Allocate) return !is_small_allocation(function, instruction);
    return instruction.opcode == Opcode::Call && effects.of(instruction.callee()).allocates &&
           effects.module().functions[instruction.callee()].has_body();
  };
  IdVector<Block, bool> is_final = find_dead_ends(function, effects);
  const auto leads_to_end = [&](const ir::Edge& edge) -> bool { return is_final[edge.target]; };
  for (size_t index = function.blocks.size(); index-- > 0;) {
    const Block block(index);
    if (is_final[block] || ir::ends_in(function, block, Opcode::Return)) continue;
    is_final[block] = std::ranges::all_of(function[block].successors, leads_to_end) &&
                      std::ranges::none_of(function[block].instructions, may_allocate_much);
  }
  return is_final;
}

}  // namespace codegen::opt
