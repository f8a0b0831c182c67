// Accesses are traced back along the flow of values, highest field first, so that each value is
// visited once and the first access to reach an allocation is its highest.
#include "aot/atlas/inference/field_counts.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "aot/atlas/inference/flow_constraints.hpp"
#include "aot/atlas/inference/list_constants.hpp"

namespace aot::atlas {
namespace {

IdVector<ValueId, uint32_t> fields_accessed_through(const ValueGraph& graph, const Flow& flow) {
  std::vector<std::pair<uint32_t, ValueId>> accesses;
  graph.for_each_statement([&](const Statement& statement) {
    if (!statement.accesses_field()) return;
    accesses.emplace_back(statement.operand + 1, statement.inputs[0]);
  });
  std::sort(accesses.rbegin(), accesses.rend());

  const auto sources = flow.sources(Kind::Struct);
  IdVector<ValueId, uint32_t> counts(sources.size());
  for (const auto& [count, accessed] : accesses) {
    for (std::vector pending{accessed}; !pending.empty();) {
      const ValueId value = pending.back();
      pending.pop_back();
      if (counts[value] != 0) continue;
      counts[value] = count;
      pending.insert(pending.end(), sources[value].begin(), sources[value].end());
    }
  }
  return counts;
}

}  // namespace

void infer_field_counts(Program& program) {
  const auto is_known = [](const StructType& type) { return type.field_count.has_value(); };
  if (std::all_of(program.structs.begin(), program.structs.end(), is_known)) return;

  const Program expanded = expand_list_constants(program);
  const ValueGraph graph(expanded);
  const auto accessed = fields_accessed_through(graph, infer_flow(graph));
  std::vector<uint32_t> counts(program.structs.size());
  graph.for_each_statement([&](const Statement& statement) {
    if (!statement.performs(Operation::NewStruct)) return;
    counts[statement.operand] = std::max(counts[statement.operand], accessed[statement.result]);
  });
  for (size_t type = 0; type < counts.size(); ++type) {
    if (!is_known(program.structs[type])) program.structs[type].field_count = counts[type];
  }
}

}  // namespace aot::atlas
