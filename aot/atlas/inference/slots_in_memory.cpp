#include "aot/atlas/inference/slots_in_memory.hpp"

#include <unordered_map>
#include <vector>

#include "codegen/graph/costly_variables.hpp"

namespace aot::atlas {
namespace {

// A block's steps come after those of its dominators.
template <typename Visit>
void for_each_slot_access(const Function& function, const codegen::graph::DominatorTree& dominators,
                          Visit visit) {
  for (const BlockId block : dominators.reverse_postorder().subspan(1)) {
    for (const Step& step : bytecode_block(function, block).steps) {
      if (uses_slot(step.operation)) visit(block, step);
    }
  }
}

SlotsInMemory costly_slots(const Function& function, const codegen::graph::Digraph& control_flow,
                           const codegen::graph::DominatorTree& dominators) {
  if (!may_have_costly_variables(function.slot_count, control_flow)) return {};
  std::vector<codegen::graph::VariableBlocks> slots(function.slot_count);
  for_each_slot_access(function, dominators, [&](BlockId block, const Step& step) {
    if (step.operation == Operation::LoadSlot) slots[step.operand].read(block);
    if (step.operation == Operation::StoreSlot) slots[step.operand].write(block);
  });
  const std::vector<bool> is_costly = find_costly_variables(slots, control_flow, dominators);
  SlotsInMemory costly;
  for (uint32_t slot = 0; slot < slots.size(); ++slot) {
    if (is_costly[slot]) costly.try_emplace(slot);
  }
  return costly;
}

}  // namespace

SlotsInMemory find_slots_in_memory(const Function& function,
                                   const codegen::graph::Digraph& control_flow,
                                   const codegen::graph::DominatorTree& dominators) {
  SlotsInMemory cells = costly_slots(function, control_flow, dominators);
  for_each_slot_access(function, dominators, [&](BlockId, const Step& step) {
    if (step.operation == Operation::SlotAddress) cells.try_emplace(step.operand);
  });

  // A cell can do without an initial value if its first store dominates every other access.
  std::unordered_map<uint32_t, BlockId> first_stores;
  for_each_slot_access(function, dominators, [&](BlockId block, const Step& step) {
    const auto cell = cells.find(step.operand);
    if (cell == cells.end()) return;
    BlockId& first_store = first_stores[step.operand];
    if (step.operation == Operation::StoreSlot) {
      if (!first_store) first_store = block;
    } else if (!first_store || !dominators.dominates(first_store, block)) {
      cell->second.needs_initial_value = true;
    }
  });
  return cells;
}

}  // namespace aot::atlas
