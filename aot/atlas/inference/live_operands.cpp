// Each block starts with the depth that its own steps reach, and passes on to its predecessors
// whatever they do not push themselves.
#include "aot/atlas/inference/live_operands.hpp"

#include <algorithm>
#include <vector>

namespace aot::atlas {

IdVector<BlockId, uint32_t> live_stack_depths(const Function& function,
                                              const codegen::graph::Digraph& control_flow) {
  IdVector<BlockId, uint32_t> depths(control_flow.size());
  IdVector<BlockId, int64_t> growths(control_flow.size());
  std::vector<BlockId> pending;
  for (size_t index = 0; index < function.blocks.size(); ++index) {
    const BlockId block = pending.emplace_back(graph_block(index));
    int64_t lowest = 0;
    for (const Step& step : function.blocks[index].steps) {
      growths[block] -= step.pops;
      lowest = std::min(lowest, growths[block]);
      growths[block] += push_count(step.operation);
    }
    depths[block] = static_cast<uint32_t>(-lowest);
  }

  while (!pending.empty()) {
    const BlockId block = pending.back();
    pending.pop_back();
    for (const BlockId predecessor : control_flow.predecessors(block)) {
      const int64_t needed = depths[block] - growths[predecessor];
      if (needed <= depths[predecessor]) continue;
      depths[predecessor] = static_cast<uint32_t>(needed);
      pending.push_back(predecessor);
    }
  }
  return depths;
}

}  // namespace aot::atlas
