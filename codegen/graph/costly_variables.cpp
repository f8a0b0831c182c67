// A variable costs one for each input of each of its merges. It is allowed some for each write, and
// all share a reserve in proportion to the graph. Only if that runs out is any variable costly.
#include "codegen/graph/costly_variables.hpp"

#include <algorithm>

#include "codegen/graph/merge_placement.hpp"

namespace codegen::graph {
namespace {

constexpr size_t kBaseReserve = 50'000;
constexpr size_t kReservePerBlock = 16;
constexpr size_t kBaseAllowance = 32;
constexpr size_t kAllowancePerWriter = 16;

size_t reserve_for(const Digraph& graph) {
  return kBaseReserve + kReservePerBlock * graph.size();
}

}  // namespace

bool may_have_costly_variables(size_t variable_count, const Digraph& graph) {
  return variable_count * graph.arc_count() > reserve_for(graph);
}

std::vector<bool> find_costly_variables(std::span<const VariableBlocks> variables,
                                        const Digraph& graph, const DominatorTree& dominators) {
  MergePlacement placement(graph, dominators);
  std::vector<bool> is_costly;
  size_t reserve = reserve_for(graph);
  for (const auto& [writers, readers] : variables) {
    const size_t allowance = kBaseAllowance + kAllowancePerWriter * writers.size();
    const Node scope = placement.find_scope(writers, readers);
    const size_t cost =
        readers.empty() ? 0 : placement.place(writers, scope, allowance + reserve).inputs;
    is_costly.push_back(cost > allowance);
    if (cost > allowance) reserve -= std::min(reserve, cost - allowance);
  }
  return reserve == 0 ? is_costly : std::vector<bool>(variables.size());
}

}  // namespace codegen::graph
