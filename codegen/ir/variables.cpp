#include "codegen/ir/variables.hpp"

#include <algorithm>
#include <iterator>
#include <utility>
#include <vector>

#include "codegen/graph/ssa_construction.hpp"
#include "codegen/ir/builder.hpp"
#include "codegen/ir/edges.hpp"
#include "codegen/ir/replacements.hpp"
#include "codegen/ir/uses.hpp"

namespace codegen::ir {
namespace {

bool uses_variables(const Function& function) {
  for (const BasicBlock& block : function.blocks) {
    for (const Value value : block.instructions) {
      const Opcode opcode = function[value].opcode;
      if (opcode == Opcode::GetVariable || opcode == Opcode::SetVariable) return true;
    }
  }
  return false;
}

// The client of graph::SsaConstruction.
class VariablePromotion {
 public:
  explicit VariablePromotion(Function& function)
      : function_(function), incoming_(incoming_edges(function)) {}

  void run() {
    const graph::Digraph control_flow = function_.control_flow();
    const graph::DominatorTree dominators(control_flow);
    graph::SsaConstruction<Value> ssa(control_flow, dominators);
    for (const Block block : function_.blocks.ids()) report_accesses(block, ssa);
    ssa.resolve(*this);
    replacements_.apply(function_);
  }

  void replace(Value read, Value definition) { replacements_.replace(read, definition); }
  Value undefined(Value read) { return function_.constant(function_[read].type, 0); }
  Value add_merge(Block block, Value read) {
    return function_.add_parameter(block, function_[read].type);
  }
  void add_input(Block block, size_t predecessor, Value input) {
    incoming_[block][predecessor]->arguments.push_back(input);
  }

 private:
  void report_accesses(Block block, graph::SsaConstruction<Value>& ssa) {
    for (const Value value : function_[block].instructions) {
      const Instruction& access = function_[value];
      const auto variable = static_cast<uint32_t>(access.immediate);
      if (access.opcode == Opcode::GetVariable) ssa.read(block, variable, value);
      if (access.opcode == Opcode::SetVariable) ssa.write(block, variable, access.operands[0]);
    }
    std::erase_if(function_[block].instructions,
                  [&](Value value) { return function_[value].opcode == Opcode::SetVariable; });
  }

  Function& function_;
  IdVector<Block, std::vector<Edge*>> incoming_;
  Replacements replacements_;
};

}  // namespace

void promote_variables(Function& function) {
  remove_unreachable_blocks(function);
  if (uses_variables(function)) VariablePromotion(function).run();
}

void demote_to_variables(Function& function, std::span<const Block> blocks) {
  IdVector<Value, Value> originals(function.values.size());
  for (const Block block : blocks) {
    for (const Value value : function[block].parameters) originals[value] = value;
    for (const Value value : function[block].instructions) originals[value] = value;
  }
  demote_to_variables(function, originals);
}

// A variable is read at the start of a block, and written at the end.
void demote_to_variables(Function& function, const IdVector<Value, Value>& originals) {
  const IdVector<Value, Block> homes = find_homes(function);
  const auto is_demoted = [&](Value value) {
    return homes[value] && originals.contains(value) && originals[value];
  };

  IdVector<Value, Variable> variables(originals.size());
  size_t variable_count = 0;
  for (const Block block : function.blocks.ids()) {
    std::vector<Value*> uses;
    function.for_each_use(block, [&](Value& use) {
      if (is_demoted(use) && homes[use] != block) uses.push_back(&use);
    });
    if (uses.empty()) continue;
    const std::vector<Value> body = std::exchange(function[block].instructions, {});
    Builder builder(function, block);
    for (Value* use : uses) {
      Variable& variable = variables[originals[*use]];
      if (!variable) variable = Variable(variable_count++);
      *use = builder.get(variable, function[*use].type);
    }
    std::ranges::copy(body, std::back_inserter(function[block].instructions));
  }
  for (const Value value : homes.ids()) {
    if (!is_demoted(value) || !variables[originals[value]]) continue;
    std::vector<Value>& instructions = function[homes[value]].instructions;
    Builder(function, homes[value]).set(variables[originals[value]], value);
    std::iter_swap(instructions.end() - 1, instructions.end() - 2);
  }
}

}  // namespace codegen::ir
