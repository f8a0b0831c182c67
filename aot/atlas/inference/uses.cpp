#include "aot/atlas/inference/uses.hpp"

#include <algorithm>

namespace aot::atlas {
namespace {

bool only_checks_object(const Statement* statement) {
  return statement != nullptr &&
         (statement->action == Action::Follow || statement->action == Action::Expect);
}

}  // namespace

Uses::Uses(const ValueGraph& graph)
    : program_(graph.program), uses_(graph.value_count), definitions_(graph.value_count) {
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
  std::ranges::sort(found, [](const Use& a, const Use& b) {
    return a.statement == b.statement && a.statement != nullptr ? a.input < b.input
                                                                : a.position < b.position;
  });
  return found;
}

ValueId Uses::object_source(ValueId checked) const {
  while (only_checks_object(definitions_[checked])) checked = definitions_[checked]->inputs[0];
  return checked;
}

ValueId Uses::word_source(ValueId read) const {
  const Statement* source = definitions_[read];
  const bool keeps_bits =
      source != nullptr && source->action == Action::Read && kWordKinds.contains(source->type);
  return keeps_bits ? source->inputs[0] : read;
}

std::optional<uint64_t> Uses::constant_number(ValueId value) const {
  const Statement* source = definitions_[word_source(value)];
  if (source == nullptr || !source->performs(Operation::LoadConstant)) return std::nullopt;
  const Constant& constant = program_.constants[source->operand];
  return is_number(constant.kind) ? std::optional(constant.bits) : std::nullopt;
}

}  // namespace aot::atlas
