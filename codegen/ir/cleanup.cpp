#include "codegen/ir/cleanup.hpp"

#include <unordered_map>

#include "codegen/graph/reaching_definitions.hpp"
#include "codegen/ir/replacements.hpp"

namespace codegen::ir {
namespace {

// Reads that follow a write in the same block are resolved on the way; the rest are resolved one
// variable at a time, adding a block parameter for each merge that some read turns out to need.
class VariablePromotion {
 public:
  explicit VariablePromotion(Function& function)
      : function_(function),
        control_flow_(function.control_flow()),
        dominators_(control_flow_),
        reaching_(control_flow_, dominators_),
        incoming_(function.blocks.size()),
        last_write_(function.blocks.size()) {}

  void run() {
    for (const Block block : function_.blocks.ids()) scan(block);
    for (const auto& [variable, accesses] : variables_) resolve(accesses);
    replacements_.apply(function_);
  }

 private:
  struct Access {
    Block block;
    Value value;
  };
  struct Accesses {
    std::vector<Access> last_writes;
    std::vector<Access> reads_on_entry;
  };

  void scan(Block block) {
    for (Edge& edge : function_[block].successors) incoming_[edge.target].push_back({block, &edge});
    for (const Value value : function_[block].instructions) {
      const Instruction& instruction = function_[value];
      const bool is_write = instruction.opcode == Opcode::SetVariable;
      if (!is_write && instruction.opcode != Opcode::GetVariable) continue;
      auto& [writes, reads] = variables_[instruction.immediate];
      const bool written_here = !writes.empty() && writes.back().block == block;
      if (is_write) {
        if (written_here) writes.pop_back();
        writes.push_back({block, instruction.operands[0]});
      } else if (written_here) {
        replacements_.replace(value, writes.back().value);
      } else {
        reads.push_back({block, value});
      }
    }
    std::erase_if(function_[block].instructions,
                  [&](Value value) { return function_[value].opcode == Opcode::SetVariable; });
  }

  void resolve(const Accesses& accesses) {
    if (accesses.reads_on_entry.empty()) return;
    std::vector<Block> writers;
    for (const Access& write : accesses.last_writes) {
      writers.push_back(write.block);
      last_write_[write.block] = write.value;
    }
    reaching_.select_variable(writers);

    const Type type = function_[accesses.reads_on_entry.front().value].type;
    std::unordered_map<Block, Value> parameters;
    std::vector<Block> unfilled;
    const auto value_from = [&](graph::ReachingDefinitions::Source source) {
      if (!source.block) return function_.constant(type, 0);
      if (!source.is_merge) return last_write_[source.block];
      Value& parameter = parameters[source.block];
      if (!parameter) {
        parameter = function_.add_parameter(source.block, type);
        unfilled.push_back(source.block);
      }
      return parameter;
    };

    for (const Access& read : accesses.reads_on_entry) {
      replacements_.replace(read.value, value_from(reaching_.at_entry(read.block)));
    }
    while (!unfilled.empty()) {
      const Block merge = unfilled.back();
      unfilled.pop_back();
      for (const auto& [from, edge] : incoming_[merge]) {
        edge->arguments.push_back(value_from(reaching_.at_exit(from)));
      }
    }
  }

  Function& function_;
  graph::Digraph control_flow_;
  graph::DominatorTree dominators_;
  graph::ReachingDefinitions reaching_;
  IdVector<Block, std::vector<std::pair<Block, Edge*>>> incoming_;
  IdVector<Block, Value> last_write_;  // Of the variable being resolved.
  std::map<int64_t, Accesses> variables_;
  Replacements replacements_;
};

}  // namespace

void remove_unreachable_blocks(Function& function) {
  const graph::DepthFirstSearch search(function.control_flow(), kEntryBlock);
  IdVector<Block, Block> renumbered(function.blocks.size());
  IdVector<Block, BasicBlock> kept;
  for (auto block = search.postorder.rbegin(); block != search.postorder.rend(); ++block) {
    renumbered[*block] = kept.add(std::move(function[*block]));
  }
  for (BasicBlock& block : kept) {
    for (Edge& edge : block.successors) edge.target = renumbered[edge.target];
  }
  function.blocks = std::move(kept);
}

void promote_variables(Function& function) {
  remove_unreachable_blocks(function);
  VariablePromotion(function).run();
}

}  // namespace codegen::ir
