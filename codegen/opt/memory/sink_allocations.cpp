// A constructor that is not inlined is handed a blank object that its caller uses for nothing else.
// Once the allocation is inside, the constructor's stores are known to be the first, and the object
// that it returns needs no further count.
#include "codegen/opt/memory/sink_allocations.hpp"

#include <algorithm>

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

struct BlankObject {
  int64_t size;
  int64_t header;

  bool operator==(const BlankObject&) const = default;
};
using BlankArguments = std::vector<std::optional<BlankObject>>;

IdVector<Value, uint32_t> count_uses_by_value(ir::Function& function) {
  IdVector<Value, uint32_t> counts(function.values.size());
  for (const ir::Block block : function.blocks.ids()) {
    function.for_each_use(block, [&](Value used) { ++counts[used]; });
  }
  return counts;
}

// Calls `visit(callee, blank arguments)`. An object must be allocated in the block of its call, or
// the call might be handed the same one twice.
template <typename Visit>
void for_each_call_with_blanks(ir::Function& function, Visit visit) {
  const IdVector<Value, uint32_t> use_counts = count_uses_by_value(function);
  IdVector<Value, ir::Block> allocated_in(function.values.size());
  for (const ir::Block block : function.blocks.ids()) {
    for (const Value value : function[block].instructions) {
      const ir::Instruction& instruction = function[value];
      if (is_small_allocation(function, instruction)) allocated_in[value] = block;
      if (instruction.opcode != Opcode::Call && instruction.opcode != Opcode::Guard) continue;
      BlankArguments blanks;
      for (const Value argument : instruction.operands) {
        blanks.emplace_back();
        if (instruction.opcode == Opcode::Guard || allocated_in[argument] != block ||
            use_counts[argument] != 1) {
          continue;
        }
        const ir::Instruction& allocation = function[argument];
        blanks.back() = {function[allocation.operands[0]].immediate, allocation.immediate};
      }
      visit(instruction.callee(), blanks);
    }
  }
}

// For each function that is called, the parameters that are given the same blank by every call.
IdVector<ir::FunctionId, BlankArguments> find_blank_parameters(ir::Module& module) {
  IdVector<ir::FunctionId, BlankArguments> common(module.functions.size());
  for (ir::Function& function : module.functions) {
    for_each_call_with_blanks(function, [&](ir::FunctionId callee, const BlankArguments& blanks) {
      if (module.functions[callee].linkage != ir::Linkage::Internal) return;
      BlankArguments& known = common[callee];
      if (known.empty()) known = blanks;
      for (size_t i = 0; i < known.size(); ++i) {
        if (i >= blanks.size() || known[i] != blanks[i]) known[i].reset();
      }
    });
  }
  return common;
}

template <typename T>
void erase_blanks(std::vector<T>& items, const BlankArguments& blanks) {
  for (size_t i = blanks.size(); i-- > 0;) {
    if (blanks[i]) items.erase(items.begin() + i);
  }
}

void allocate_parameters(ir::Function& function, const BlankArguments& blanks) {
  ir::BasicBlock& entry = function[ir::kEntryBlock];
  for (size_t i = 0; i < blanks.size(); ++i) {
    const std::optional<BlankObject>& blank = blanks[i];
    if (!blank) continue;
    const Value size = function.integer(blank->size);
    function[entry.parameters[i]] = {.opcode = Opcode::Allocate,
                                     .type = ir::Type::Ref,
                                     .immediate = blank->header,
                                     .operands = {size},
                                     .location = function.location};
    entry.instructions.insert(entry.instructions.begin(), entry.parameters[i]);
  }
  erase_blanks(entry.parameters, blanks);
  erase_blanks(function.signature.parameters, blanks);
}

}  // namespace

// The callers' allocations are left unused, for the removal of dead code.
bool sink_allocations(ir::Module& module) {
  const IdVector<ir::FunctionId, BlankArguments> blanks = find_blank_parameters(module);
  bool changed = false;
  for (const ir::FunctionId id : module.functions.ids()) {
    ir::Function& function = module.functions[id];
    if (!function.has_body()) continue;
    const size_t parameter_count = function.signature.parameters.size();
    allocate_parameters(function, blanks[id]);
    changed |= function.signature.parameters.size() != parameter_count;
    for (const ir::BasicBlock& block : function.blocks) {
      for (const Value value : block.instructions) {
        ir::Instruction& call = function[value];
        if (call.opcode == Opcode::Call) erase_blanks(call.operands, blanks[call.callee()]);
      }
    }
  }
  return changed;
}

}  // namespace codegen::opt
