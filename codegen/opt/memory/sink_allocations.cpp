// A constructor that is not inlined is handed a blank object by every caller. If it allocates the
// object itself and returns it, its stores are known to be the first.
#include <algorithm>
#include <iterator>
#include <utility>
#include <vector>

#include "codegen/ir/replacements.hpp"
#include "codegen/opt/memory/memory_passes.hpp"
#include "codegen/opt/memory/object_shape.hpp"

namespace codegen::opt {
namespace {

using ir::FunctionId;
using ir::Opcode;
using ir::Value;

// What the calls of a function agree on about its first argument.
struct BlankArgument {
  ObjectShape shape;
  bool is_refuted = false;

  bool is_certain() const { return !is_refuted && shape.size != 0; }
};
using BlankArguments = IdVector<FunctionId, BlankArgument>;

// An object is blank at its first use in the block that allocates it.
void note_first_arguments(const ir::Function& function, BlankArguments& arguments) {
  IdVector<Value, ir::Block> unused_in(function.values.size());
  for (const ir::Block block : function.blocks.ids()) {
    for (const Value value : function[block].instructions) {
      const ir::Instruction& user = function[value];
      const std::vector<Value>& operands = user.operands;
      if (user.has_callee()) {
        BlankArgument& first = arguments[user.callee()];
        first.is_refuted |= operands.empty() || unused_in[operands[0]] != block ||
                            std::ranges::count(operands, operands[0]) != 1 ||
                            !first.shape.add_allocation(function, function[operands[0]]);
      }
      for (const Value operand : operands) unused_in[operand] = ir::Block();
      unused_in[value] = block;
    }
  }
}

void allocate_first_parameter(ir::Function& function, const ObjectShape& shape) {
  const Value size = function.integer(shape.size);
  ir::BasicBlock& entry = function[ir::kEntryBlock];
  const Value object = entry.parameters.front();
  function[object] = {.opcode = Opcode::Allocate,
                      .type = ir::Type::Ref,
                      .immediate = shape.header,
                      .operands = {size},
                      .location = function.location};
  entry.instructions.insert(entry.instructions.begin(), object);
  entry.parameters.erase(entry.parameters.begin());
  function.signature.parameters.erase(function.signature.parameters.begin());

  function.signature.results.push_back(ir::Type::Ref);
  for (const ir::BasicBlock& block : function.blocks) {
    ir::Instruction& terminator = function[block.terminator()];
    if (terminator.opcode == Opcode::Return) terminator.operands.push_back(object);
  }
}

void receive_objects(const ir::Module& module, ir::Function& function,
                     const BlankArguments& arguments) {
  ir::Replacements replacements;
  for (const ir::Block block : function.blocks.ids()) {
    ir::Builder builder(function, block);
    for (const Value value : std::exchange(function[block].instructions, {})) {
      function[block].instructions.push_back(value);
      ir::Instruction& call = function[value];
      if (call.opcode != Opcode::Call || !arguments[call.callee()].is_certain()) continue;
      const Value blank = call.operands.front();
      call.operands.erase(call.operands.begin());
      const auto& results = module.functions[call.callee()].signature.results;
      replacements.replace(blank, builder.append({.opcode = Opcode::Result,
                                                  .type = ir::Type::Ref,
                                                  .immediate = std::ssize(results) - 1,
                                                  .operands = {value},
                                                  .location = call.location}));
    }
  }
  replacements.apply(function);
}

}  // namespace

bool sink_allocations(ir::Module& module) {
  BlankArguments arguments(module.functions.size());
  for (const ir::Function& function : module.functions) note_first_arguments(function, arguments);
  bool changed = false;
  for (const FunctionId id : module.functions.ids()) {
    ir::Function& function = module.functions[id];
    arguments[id].is_refuted |= function.linkage != ir::Linkage::Internal ||
                                function.signature.results.size() == ir::kMaxResults;
    if (!arguments[id].is_certain()) continue;
    allocate_first_parameter(function, arguments[id].shape);
    changed = true;
  }
  if (!changed) return false;
  for (ir::Function& function : module.functions) receive_objects(module, function, arguments);
  return true;
}

}  // namespace codegen::opt
