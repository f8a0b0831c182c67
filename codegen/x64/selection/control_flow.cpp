// Numbers blocks in the loop forest's order, in which the blocks of each loop are adjacent. A cycle
// with several entries is no natural loop, so the forest is that of another graph, in which every
// way into such a cycle leads to the same block.
#include "codegen/x64/selection/control_flow.hpp"

#include <vector>

#include "codegen/x64/selection/frequencies.hpp"

namespace codegen::x64 {
namespace {

// The warm cycles that are left when the natural loops are cut open.
graph::StronglyConnectedComponents find_other_cycles(const ir::Function& function,
                                                     const graph::DominatorTree& dominators) {
  std::vector<graph::Arc> arcs;
  for (const ir::Block from : function.blocks.ids()) {
    if (function[from].is_cold) continue;
    for (const ir::Edge& edge : function[from].successors) {
      if (!dominators.dominates(edge.target, from)) arcs.push_back({from, edge.target});
    }
  }
  return graph::StronglyConnectedComponents(graph::Digraph(function.blocks.size(), arcs));
}

// Each cycle is entered where a depth-first search meets it first. That block can be reached
// without passing the cycle's others, so every block keeps the dominators that it had.
graph::Digraph with_single_entries(const ir::Function& function) {
  const graph::DominatorTree dominators(function.control_flow());
  const graph::StronglyConnectedComponents cycles = find_other_cycles(function, dominators);
  std::vector<ir::Block> entries(function.blocks.size());  // By component.
  for (const ir::Block block : dominators.reverse_postorder()) {
    ir::Block& entry = entries[cycles.component[block]];
    if (!entry) entry = block;
  }
  std::vector<graph::Arc> arcs;
  for (const ir::Block from : function.blocks.ids()) {
    for (const ir::Edge& edge : function[from].successors) {
      const uint32_t cycle = cycles.component[edge.target];
      const bool enters =
          cycle != cycles.component[from] && !dominators.dominates(edge.target, from);
      arcs.push_back({from, enters ? entries[cycle] : edge.target});
    }
  }
  return {function.blocks.size(), arcs};
}

}  // namespace

IdVector<Block, ir::Block> build_control_flow(const ir::Function& function,
                                              MachineFunction& machine) {
  const graph::Digraph graph = with_single_entries(function);
  const graph::LoopForest forest(graph, graph::DominatorTree(graph));
  const auto number_of = [&](ir::Block source) { return Block(forest.position(source)); };
  IdVector<Block, ir::Block> sources;
  std::vector<graph::Arc> flow;
  machine.blocks.resize(graph.size());
  for (const ir::Block source : forest.order()) {
    const Block id = sources.add(source);
    MachineBlock& block = machine.blocks[id];
    block.loop = forest.loop_of(source);
    for (const ir::Edge& edge : function[source].successors) {
      block.successors.push_back(number_of(edge.target));
      machine.blocks[number_of(edge.target)].predecessors.push_back(id);
    }
    for (const ir::Block to : graph.successors(source)) flow.push_back({id, number_of(to)});
  }
  for (const Loop loop : forest.loops()) {
    machine.loops.add({.header = number_of(forest.header(loop)),
                       .last = number_of(forest.nodes(loop).back()),
                       .parent = forest.parent(loop),
                       .is_innermost = forest.is_innermost(loop)});
  }
  estimate_frequencies(function, sources, graph::Digraph(graph.size(), flow), machine);
  return sources;
}

}  // namespace codegen::x64
