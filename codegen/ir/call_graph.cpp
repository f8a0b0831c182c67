#include "codegen/ir/call_graph.hpp"

#include <algorithm>

namespace codegen::ir {

CallGraph::CallGraph(const Module& module)
    : callees_(module.functions.size()), callers_(module.functions.size()) {
  std::vector<graph::Arc> arcs;
  for (const FunctionId caller : module.functions.ids()) {
    const Function& function = module.functions[caller];
    for (const BasicBlock& block : function.blocks) {
      for (const Value value : block.instructions) {
        const Instruction& call = function[value];
        if (!call.has_callee()) continue;
        callees_[caller].push_back(call.callee());
        callers_[call.callee()].push_back(caller);
        arcs.push_back({graph::Node(caller.index()), graph::Node(call.callee().index())});
      }
    }
  }

  const graph::Digraph calls(module.functions.size(), arcs);
  const graph::StronglyConnectedComponents cycles(calls);
  for (const graph::Node node : cycles.order) bottom_up_.emplace_back(node.index());
  for (const graph::Node node : calls.nodes()) {
    components_.add(cycles.component[node]);
    is_recursive_.add(cycles.on_cycle[node]);
  }
}

size_t CallGraph::self_calls(FunctionId function) const {
  return std::ranges::count(callees_[function], function);
}

}  // namespace codegen::ir
