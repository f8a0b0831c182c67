// Numbers blocks in the loop forest's order, in which the blocks of each loop are adjacent.
#include "codegen/x64/selection/control_flow.hpp"

#include "codegen/x64/selection/frequencies.hpp"

namespace codegen::x64 {

IdVector<Block, ir::Block> build_control_flow(const ir::Function& function,
                                              MachineFunction& machine) {
  const graph::Digraph graph = function.control_flow();
  const graph::LoopForest forest(graph, graph::DominatorTree(graph));
  IdVector<Block, ir::Block> sources;
  IdVector<ir::Block, Block> numbers(graph.size());
  for (const ir::Block source : forest.order()) numbers[source] = sources.add(source);

  machine.blocks.resize(sources.size());
  for (const Block id : sources.ids()) {
    const ir::BasicBlock& source = function[sources[id]];
    MachineBlock& block = machine.blocks[id];
    block.loop = forest.loop_of(sources[id]);
    block.is_cold =
        source.is_cold || function[source.terminator()].opcode == ir::Opcode::Unreachable;
    for (const ir::Edge& edge : source.successors) {
      block.successors.push_back(numbers[edge.target]);
      machine.blocks[numbers[edge.target]].predecessors.push_back(id);
    }
  }
  for (const Loop loop : forest.loops()) {
    machine.loops.add({.header = numbers[forest.header(loop)],
                       .last = numbers[forest.nodes(loop).back()],
                       .parent = forest.parent(loop),
                       .is_innermost = forest.is_innermost(loop)});
  }
  estimate_frequencies(function, sources, machine);
  return sources;
}

}  // namespace codegen::x64
