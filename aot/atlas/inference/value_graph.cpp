// Runs each block once on a symbolic stack. Slots become SSA values, unless they must stay in
// memory, and operands that cross into a join become merges.
#include "aot/atlas/inference/value_graph.hpp"

#include <unordered_map>
#include <utility>

#include "aot/atlas/inference/slots_in_memory.hpp"
#include "aot/atlas/inference/step_expansion.hpp"
#include "codegen/graph/ssa_construction.hpp"

namespace aot::atlas {
namespace {

using codegen::graph::Digraph;
using codegen::graph::DominatorTree;

FunctionGraph empty_blocks_like(const Function& function) {
  FunctionGraph graph;
  graph.blocks.add({.merges = {}, .statements = {}, .exits = {{graph_block(0)}}});
  for (const BasicBlock& block : function.blocks) {
    GraphBlock& added = graph.blocks[graph.blocks.add({})];
    for (const uint32_t successor : block.successors) {
      added.exits.push_back({graph_block(successor)});
    }
  }
  return graph;
}

class FunctionGraphBuilder {
 public:
  FunctionGraphBuilder(ValueGraph& whole, const Function& function)
      : whole_(whole),
        function_(function),
        graph_(empty_blocks_like(function)),
        control_flow_(graph_.control_flow()),
        dominators_(control_flow_),
        slots_(control_flow_, dominators_),
        entry_stacks_(graph_.blocks.size()),
        incoming_(graph_.blocks.size()) {}

  FunctionGraph build() {
    graph_.result = whole_.add_value();
    for (GraphBlock& block : graph_.blocks) {
      for (Exit& exit : block.exits) incoming_[exit.target].push_back(&exit);
    }
    build_prologue();
    for (const BlockId block : dominators_.reverse_postorder().subspan(1)) build_block(block);
    slots_.resolve(*this);
    replace_slot_reads();
    return std::move(graph_);
  }

  // What SsaConstruction asks of its client.
  void replace(ValueId read, ValueId definition) { definitions_[read] = definition; }
  ValueId undefined(ValueId /*read*/) const { return unit_; }
  ValueId add_merge(BlockId block, ValueId /*read*/ = {}) {
    return graph_.blocks[block].merges.emplace_back(whole_.add_value());
  }
  void add_input(BlockId block, size_t predecessor, ValueId input) {
    incoming_[block][predecessor]->arguments.push_back(input);
  }

 private:
  uint32_t entry_height(BlockId block) const {
    return bytecode_block(function_, block).entry_height;
  }

  void build_prologue() {
    StepExpansion out(whole_, graph_.blocks[kPrologue], function_.blocks[0].steps[0]);
    unit_ = out.add(Action::Unit, {});
    const SlotsInMemory in_memory = find_slots_in_memory(function_, control_flow_, dominators_);
    for (uint32_t slot = 0; slot < function_.argument_count; ++slot) {
      slots_.write(kPrologue, slot, graph_.parameters.emplace_back(whole_.add_value()));
      if (!in_memory.contains(slot)) out.bind(slot, graph_.parameters.back());
    }
    for (const auto& [slot, cell] : in_memory) {
      std::vector<ValueId> initial;
      if (cell.needs_initial_value) {
        initial.push_back(slot < function_.argument_count ? graph_.parameters[slot] : unit_);
      }
      cells_[slot] = out.add(Action::NewCell, std::move(initial), Kind::Unit, slot);
    }
    out.perform(Operation::Jump, {});
  }

  void build_block(BlockId block) {
    GraphBlock& built = graph_.blocks[block];
    stack_ = std::move(entry_stacks_[block]);
    if (incoming_[block].size() > 1) {
      for (uint32_t depth = entry_height(block); depth > 0; --depth) {
        stack_.push_back(add_merge(block));
      }
    }
    const std::vector<Step>& steps = bytecode_block(function_, block).steps;
    for (const Step& step : steps) {
      StepExpansion out(whole_, built, step);
      run(step, block, out);
    }
    if (built.exits.size() == 1 && steps.back().operation != Operation::Jump) {
      StepExpansion(whole_, built, steps.back()).perform(Operation::Jump, {});
    }
    for (Exit& exit : built.exits) {
      auto& passed =
          incoming_[exit.target].size() > 1 ? exit.arguments : entry_stacks_[exit.target];
      passed.assign(stack_.end() - entry_height(exit.target), stack_.end());
    }
  }

  void run(const Step& step, BlockId block, StepExpansion& out) {
    const std::vector<ValueId> operands(stack_.end() - step.pops, stack_.end());
    stack_.resize(stack_.size() - step.pops);
    ValueId result;
    switch (step.operation) {
      case Operation::Nothing:
      case Operation::Pop: break;
      case Operation::Duplicate: stack_.insert(stack_.end(), {operands[0], operands[0]}); break;
      case Operation::Swap: stack_.insert(stack_.end(), {operands[1], operands[0]}); break;
      default:
        result = uses_slot(step.operation) ? access_slot(step, block, operands, out)
                                           : out.expand(operands, unit_);
    }
    if (result) stack_.push_back(result);
  }

  ValueId access_slot(const Step& step, BlockId block, const std::vector<ValueId>& operands,
                      StepExpansion& out) {
    if (const auto cell = cells_.find(step.operand); cell != cells_.end()) {
      const ValueId reference = cell->second;
      if (step.operation == Operation::SlotAddress) return out.add(Action::Copy, {reference});
      return step.operation == Operation::LoadSlot
                 ? out.perform(Operation::LoadIndirect, {reference})
                 : out.perform(Operation::StoreIndirect, {reference, operands[0]});
    }
    if (step.operation == Operation::StoreSlot) {
      slots_.write(block, step.operand, operands[0]);
      out.bind(step.operand, operands[0]);
      return {};
    }
    const ValueId read = whole_.add_value();
    slots_.read(block, step.operand, read);
    return read;
  }

  // A read's definition may be another read, in a chain as long as the function.
  ValueId definition_of(ValueId value) {
    ValueId last = value;
    while (definitions_.contains(last)) last = definitions_[last];
    while (value != last) value = std::exchange(definitions_[value], last);
    return last;
  }

  void replace_slot_reads() {
    for (GraphBlock& block : graph_.blocks) {
      for (Statement& statement : block.statements) {
        for (ValueId& input : statement.inputs) input = definition_of(input);
      }
      for (Exit& exit : block.exits) {
        for (ValueId& argument : exit.arguments) argument = definition_of(argument);
      }
    }
  }

  ValueGraph& whole_;
  const Function& function_;
  FunctionGraph graph_;
  Digraph control_flow_;
  DominatorTree dominators_;
  codegen::graph::SsaConstruction<ValueId> slots_;
  IdVector<BlockId, std::vector<ValueId>> entry_stacks_;  // Of blocks with one predecessor.
  IdVector<BlockId, std::vector<Exit*>> incoming_;
  std::unordered_map<uint32_t, ValueId> cells_;  // The references to slots in memory.
  std::unordered_map<ValueId, ValueId> definitions_;
  std::vector<ValueId> stack_;
  ValueId unit_;
};

}  // namespace

Digraph FunctionGraph::control_flow() const {
  std::vector<codegen::graph::Arc> arcs;
  for (const BlockId block : blocks.ids()) {
    for (const Exit& exit : blocks[block].exits) arcs.push_back({block, exit.target});
  }
  return {blocks.size(), arcs};
}

ValueGraph::ValueGraph(const Program& source) : program(source) {
  for (const Function& function : program.functions) {
    functions.push_back(function.blocks.empty() ? FunctionGraph()
                                                : FunctionGraphBuilder(*this, function).build());
  }
}

}  // namespace aot::atlas
