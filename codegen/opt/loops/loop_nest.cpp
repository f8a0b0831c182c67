#include "codegen/opt/loops/loop_nest.hpp"

#include <algorithm>

#include "codegen/ir/builder.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Value;

// Splitting a single edge needs no parameters, and so hides no constant from the header.
void split_edge(ir::Function& function, Block from, size_t successor) {
  const Block middle = function.add_block();
  ir::Edge edge = std::exchange(function[from].successors[successor], {middle});
  function[middle].is_cold = function[edge.target].is_cold;
  ir::Builder(function, middle).jump(std::move(edge));
}

}  // namespace

LoopNest::LoopNest(ir::Function& function)
    : function_(function), original_block_count_(function.blocks.size()), flow_(function) {
  canonicalize();
  if (function.blocks.size() != original_block_count_) flow_ = ControlFlow(function);
  homes_.resize(function.values.size());
  for (const Block block : function.blocks.ids()) {
    for (const Value parameter : function[block].parameters) homes_[parameter] = block;
    for (const Value instruction : function[block].instructions) homes_[instruction] = block;
  }
}

void LoopNest::canonicalize() {
  struct EdgeSite {
    Block from;
    size_t successor;
  };
  IdVector<Loop, std::vector<EdgeSite>> entries(forest().size());
  IdVector<Loop, std::vector<EdgeSite>> back_edges(forest().size());
  for (const Block block : forest().order()) {
    for (size_t index = 0; index < function_[block].successors.size(); ++index) {
      const Block target = function_[block].successors[index].target;
      if (!forest().is_header(target)) continue;
      const Loop loop = forest().loop_of(target);
      (forest().contains(loop, block) ? back_edges : entries)[loop].push_back({block, index});
    }
  }

  const auto join = [&](Loop loop, const std::vector<EdgeSite>& sites) {
    const Block forwarder = add_forwarder(function_, header(loop));
    for (const auto [from, index] : sites) function_[from].successors[index].target = forwarder;
  };
  for (const Loop loop : forest().loops()) {
    if (back_edges[loop].size() > 1) join(loop, back_edges[loop]);
    const auto [from, index] = entries[loop].front();
    if (entries[loop].size() > 1) {
      join(loop, entries[loop]);
    } else if (function_[function_[from].terminator()].opcode != ir::Opcode::Jump) {
      split_edge(function_, from, index);
    }
  }
}

Block LoopNest::latch(Loop loop) const {
  const auto predecessors = control_flow().predecessors(header(loop));
  return predecessors[predecessors[0] == preheader(loop) ? 1 : 0];
}

ir::Edge& LoopNest::back_edge(Loop loop) const {
  return *std::ranges::find(function_[latch(loop)].successors, header(loop), &ir::Edge::target);
}

bool LoopNest::is_exiting(Loop loop, Block block) const {
  return std::ranges::any_of(function_[block].successors,
                             [&](const ir::Edge& edge) { return leaves(loop, edge); });
}

bool LoopNest::has_invariant_operands(Loop loop, Value instruction) const {
  return std::ranges::all_of(function_[instruction].operands,
                             [&](Value operand) { return is_invariant(loop, operand); });
}

void LoopNest::note_hoisted(Loop loop, Value value) {
  homes_.resize(function_.values.size());
  homes_[value] = preheader(loop);
}

bool has_cycle(const ir::Function& function) {
  for (const Block block : function.blocks.ids()) {
    for (const ir::Edge& edge : function[block].successors) {
      if (edge.target.index() <= block.index()) return true;
    }
  }
  return false;
}

size_t count_instructions(const ir::Function& function, std::span<const Block> blocks) {
  size_t count = 0;
  for (const Block block : blocks) count += function[block].instructions.size();
  return count;
}

Block add_forwarder(ir::Function& function, Block target) {
  const Block forwarder = function.add_block();
  ir::Edge edge{target, function[target].parameters};
  for (Value& argument : edge.arguments) {
    argument = function.add_parameter(forwarder, function[argument].type);
  }
  ir::Builder(function, forwarder).jump(std::move(edge));
  function[forwarder].is_cold = function[target].is_cold;
  return forwarder;
}

void keep_only_edge(ir::Function& function, Block block, size_t successor) {
  ir::Instruction& terminator = function[function[block].terminator()];
  terminator.opcode = ir::Opcode::Jump;
  terminator.operands.clear();
  function[block].successors = {std::move(function[block].successors[successor])};
}

}  // namespace codegen::opt
