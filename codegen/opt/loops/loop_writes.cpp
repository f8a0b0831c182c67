// Calls count by the regions that they write, and stores by their cells.
#include "codegen/opt/loops/loop_writes.hpp"

#include <algorithm>

namespace codegen::opt {
namespace {

// With more stores than this, only their regions count.
constexpr size_t kMaxComparedStores = 64;

}  // namespace

LoopWrites::LoopWrites(const ModuleEffects& effects, const LoopNest& nest, Loop loop)
    : effects_(effects), function_(nest.function()) {
  const auto is_new_object = [&](ir::Value base) {
    return function_[base].opcode == ir::Opcode::Allocate && !nest.is_invariant(loop, base);
  };
  for (const ir::Block block : nest.blocks(loop)) {
    for (const ir::Value value : function_[block].instructions) {
      const ir::Instruction& instruction = function_[value];
      if (instruction.opcode == ir::Opcode::Call) {
        written_by_calls_ |= effects.of(instruction.callee()).writes;
      } else if (is_store(instruction.opcode) && !is_new_object(instruction.operands[0])) {
        stored_.add(instruction.region());
        stores_.emplace_back(function_, instruction);
      }
    }
  }
}

bool LoopWrites::may_change(const ir::Instruction& load) const {
  const Cell cell(function_, load);
  if (!effects_.is_immutable(cell.region) && written_by_calls_.may_contain(cell.region)) {
    return true;
  }
  if (!stored_.may_contain(cell.region)) return false;
  return stores_.size() > kMaxComparedStores ||
         std::ranges::any_of(stores_,
                             [&](const Cell& store) { return may_alias(function_, store, cell); });
}

}  // namespace codegen::opt
