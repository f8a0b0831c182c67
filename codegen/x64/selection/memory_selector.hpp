#pragma once

#include <cstdint>
#include <span>

#include "codegen/x64/machine/heap_interface.hpp"
#include "codegen/x64/selection/block_writer.hpp"
#include "codegen/x64/selection/operand_matcher.hpp"

namespace codegen::x64 {

// Selects loads, stores, allocations and changes of counts.
class MemorySelector {
 public:
  MemorySelector(const ir::Function& function, const HeapInterface& heap, OperandMatcher& operands,
                 BlockWriter& out)
      : function_(function), heap_(heap), operands_(operands), out_(out) {}

  void select_load(const ir::Instruction& source);
  void select_store(const ir::Instruction& source);
  // `following` is the rest of the block.
  void select_allocation(const ir::Instruction& source, std::span<const ir::Value> following);
  // `op` is Retain or Release.
  void select_count(Op op, const ir::Instruction& source);

 private:
  bool match_update(const ir::Instruction& source, ir::Value stored, Instruction& store);
  void call_allocator(ir::Value size, Operand header);
  void store_in_new_object(int32_t offset, ir::Type type, Operand value);

  const ir::Function& function_;
  const HeapInterface& heap_;
  OperandMatcher& operands_;
  BlockWriter& out_;
};

}  // namespace codegen::x64
