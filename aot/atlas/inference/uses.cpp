#include "aot/atlas/inference/uses.hpp"

#include <algorithm>
#include <utility>

namespace aot::atlas {
namespace {

bool only_checks_object(const Statement* statement) {
  return statement != nullptr &&
         (statement->action == Action::Follow || statement->action == Action::Expect);
}

}  // namespace

Uses::Uses(const ValueGraph& graph) : uses_(graph.value_count), definitions_(graph.value_count) {
  for (const FunctionGraph& function : graph.functions) {
    for (const BlockId block : function.blocks.ids()) {
      Position position{block};
      const auto record = [&](const std::vector<ValueId>& inputs, const Statement* statement) {
        for (uint32_t input = 0; input < inputs.size(); ++input) {
          uses_[inputs[input]].push_back({position, statement, input});
        }
      };
      for (const Statement& statement : function.blocks[block].statements) {
        if (statement.action != Action::Bind) record(statement.inputs, &statement);
        if (statement.result) definitions_[statement.result] = &statement;
        ++position.index;
      }
      for (const Exit& exit : function.blocks[block].exits) record(exit.arguments, nullptr);
    }
  }
}

std::vector<Use> Uses::of_object(ValueId object) const {
  std::vector<Use> found;
  for (std::vector aliases{object}; !aliases.empty();) {
    const ValueId alias = aliases.back();
    aliases.pop_back();
    for (const Use& use : uses_[alias]) {
      if (only_checks_object(use.statement)) {
        aliases.push_back(use.statement->result);
      } else {
        found.push_back(use);
      }
    }
  }
  std::ranges::sort(found, {}, [](const Use& use) { return std::pair(use.position, use.input); });
  return found;
}

}  // namespace aot::atlas
