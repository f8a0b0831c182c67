// Runs each block once on a symbolic stack. Slots become SSA values, except those whose address is
// taken or that would need too many merges, and operands that cross into a join become merges.
#include "aot/atlas/inference/value_graph.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_map>

#include "aot/atlas/inference/step_expansion.hpp"
#include "codegen/graph/costly_variables.hpp"
#include "codegen/graph/ssa_construction.hpp"

namespace aot::atlas {
namespace {

using codegen::graph::Digraph;
using codegen::graph::DominatorTree;

constexpr BlockId kPrologue{0};

BlockId block_id(size_t bytecode_block) {
  return BlockId(bytecode_block + 1);
}

// How many operands, from the top of a block's entry stack, it or its successors may take. Residue
// lies below them, and following it would cost time in proportion to blocks times height.
std::vector<uint32_t> live_stack_depths(const Function& function, const Digraph& control_flow) {
  const size_t count = function.blocks.size();
  std::vector<uint32_t> depths(count);
  std::vector<int64_t> growths(count);
  for (size_t block = 0; block < count; ++block) {
    int64_t lowest = 0;
    for (const Step& step : function.blocks[block].steps) {
      growths[block] -= step.pops;
      lowest = std::min(lowest, growths[block]);
      growths[block] += push_count(step.operation);
    }
    depths[block] = static_cast<uint32_t>(-lowest);
  }

  std::vector<uint32_t> pending(count);
  std::iota(pending.begin(), pending.end(), 0);
  while (!pending.empty()) {
    const uint32_t block = pending.back();
    pending.pop_back();
    for (const BlockId predecessor : control_flow.predecessors(block_id(block))) {
      if (predecessor == kPrologue) continue;
      const uint32_t before = predecessor.index() - 1;
      const int64_t needed = depths[block] - growths[before];
      if (needed <= depths[before]) continue;
      depths[before] = static_cast<uint32_t>(needed);
      pending.push_back(before);
    }
  }
  return depths;
}

FunctionGraph empty_blocks_like(const Function& function) {
  FunctionGraph graph;
  graph.blocks.add({.merges = {}, .statements = {}, .exits = {{block_id(0)}}});
  for (const BasicBlock& block : function.blocks) {
    GraphBlock& added = graph.blocks[graph.blocks.add({})];
    for (const uint32_t successor : block.successors) added.exits.push_back({block_id(successor)});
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
        live_depths_(live_stack_depths(function, control_flow_)),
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

  void replace(ValueId read, ValueId definition) { definitions_[read] = definition; }
  ValueId undefined(ValueId /*read*/) const { return unit_; }
  ValueId add_merge(BlockId block, ValueId /*read*/ = {}) {
    return graph_.blocks[block].merges.emplace_back(whole_.add_value());
  }
  void add_input(BlockId block, size_t predecessor, ValueId input) {
    incoming_[block][predecessor]->arguments.push_back(input);
  }

 private:
  struct SlotCell {
    BlockId first_store;
    bool may_be_read_fresh = false;
    ValueId reference;
  };

  const BasicBlock& source_of(BlockId block) const { return function_.blocks[block.index() - 1]; }

  void give_cells_to_costly_slots() {
    if (!may_have_costly_variables(function_.slot_count, control_flow_)) return;
    std::vector<codegen::graph::VariableBlocks> slots(function_.slot_count);
    for (const BlockId block : dominators_.reverse_postorder().subspan(1)) {
      for (const Step& step : source_of(block).steps) {
        if (step.operation == Operation::LoadSlot) slots[step.operand].read(block);
        if (step.operation == Operation::StoreSlot) slots[step.operand].write(block);
      }
    }
    const std::vector<bool> is_costly = find_costly_variables(slots, control_flow_, dominators_);
    for (uint32_t slot = 0; slot < slots.size(); ++slot) {
      if (is_costly[slot]) cells_.try_emplace(slot);
    }
  }

  void find_slot_cells() {
    give_cells_to_costly_slots();
    for (const BasicBlock& block : function_.blocks) {
      for (const Step& step : block.steps) {
        if (step.operation == Operation::SlotAddress) cells_.try_emplace(step.operand);
      }
    }
    for (const BlockId block : dominators_.reverse_postorder().subspan(1)) {
      for (const Step& step : source_of(block).steps) {
        const auto found = uses_slot(step.operation) ? cells_.find(step.operand) : cells_.end();
        if (found == cells_.end()) continue;
        SlotCell& cell = found->second;
        if (step.operation == Operation::StoreSlot) {
          if (!cell.first_store) cell.first_store = block;
        } else if (!cell.first_store || !dominators_.dominates(cell.first_store, block)) {
          cell.may_be_read_fresh = true;
        }
      }
    }
  }

  void build_prologue() {
    StepExpansion out(whole_, graph_.blocks[kPrologue], function_.blocks[0].steps[0]);
    unit_ = out.add(Action::Unit, {});
    find_slot_cells();
    for (uint32_t slot = 0; slot < function_.argument_count; ++slot) {
      slots_.write(kPrologue, slot, graph_.parameters.emplace_back(whole_.add_value()));
      if (!cells_.contains(slot)) out.bind(slot, graph_.parameters.back());
    }
    for (auto& [slot, cell] : cells_) {
      std::vector<ValueId> initial;
      if (cell.may_be_read_fresh) {
        initial.push_back(slot < function_.argument_count ? graph_.parameters[slot] : unit_);
      }
      cell.reference = out.add(Action::NewCell, std::move(initial), Kind::Unit, slot);
    }
    out.perform(Operation::Jump, {});
  }

  void build_block(BlockId block) {
    GraphBlock& built = graph_.blocks[block];
    stack_ = std::move(entry_stacks_[block]);
    if (incoming_[block].size() > 1) {
      for (uint32_t depth = live_depth(block); depth > 0; --depth) {
        stack_.push_back(add_merge(block));
      }
    }
    const std::vector<Step>& steps = source_of(block).steps;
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
      passed.assign(stack_.end() - live_depth(exit.target), stack_.end());
    }
  }

  uint32_t live_depth(BlockId block) const { return live_depths_[block.index() - 1]; }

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
      const ValueId reference = cell->second.reference;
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
  std::vector<uint32_t> live_depths_;
  IdVector<BlockId, std::vector<ValueId>> entry_stacks_;  // Of blocks with one predecessor.
  IdVector<BlockId, std::vector<Exit*>> incoming_;
  std::map<uint32_t, SlotCell> cells_;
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
