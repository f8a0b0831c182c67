// Values that a reference flows between are merged into one web. Each statement then marks the webs
// of the references that it stores, returns, or treats as anything but a way to their target.
#include "aot/atlas/inference/reference_webs.hpp"

#include <utility>

namespace aot::atlas {
namespace {

// Whether the statement puts its last input where it may outlive the function's frame.
bool hands_over_last_input(const Statement& statement) {
  return statement.performs(Operation::Return) ||
         (statement.stores_cell() && statement.origin->operation != Operation::StoreSlot);
}

}  // namespace

ReferenceWebs::ReferenceWebs(const ValueGraph& graph, const Flow& flow, const Uses& uses)
    : flow_(flow) {
  const auto sources = flow.sources(Kind::Reference);
  classes_ = codegen::graph::DisjointSets<ValueId>(sources.size());
  webs_.resize(sources.size());
  // Every address of a slot is a copy of its NewCell, which would join them all.
  const auto is_slot_itself = [&](ValueId value) {
    const Statement* definition =
        value.index() < graph.value_count ? uses.definition(value) : nullptr;
    return definition != nullptr && definition->action == Action::NewCell;
  };
  for (const ValueId value : flow.values()) {
    for (const ValueId source : sources[value]) {
      if (!is_slot_itself(source)) classes_.merge_into(source, value);
    }
  }

  graph.for_each_statement([&](const Statement& statement) {
    if (hands_over_last_input(statement)) mark_escape(statement.inputs.back());
    inspect(statement);
  });
}

void ReferenceWebs::inspect(const Statement& statement) {
  const auto web = [&](ValueId value) -> Web& { return webs_[representative(value)]; };
  if (statement.takes_cell_address()) web(statement.result).is_only_followed = false;
  // It reads each element as a number, without following references.
  if (statement.calls(Builtin::FromChars) && !flow_.kinds(statement.inputs[0]).empty()) {
    web(flow_.content_of(statement.inputs[0], Kind::Array)).is_only_followed = false;
  }
  if (statement.inputs.empty() || !holds_reference(statement.inputs[0])) return;
  const ValueId input = statement.inputs[0];
  // Once a slot's value stands for its address, a scalar here could not be told from a reference
  // to one.
  const bool loads_from_scalar =
      statement.performs(Operation::LoadIndirect) && flow_.kinds(input).has_any(kScalarKinds);
  if (statement.action == Action::Read || statement.action == Action::Expect || loads_from_scalar) {
    web(input).is_only_followed = false;
  }
  if (statement.action == Action::Expect && statement.type == Kind::Reference) {
    web(input).is_stored_through = true;
  }
}

// Whatever the target of an escaping reference holds escapes with it.
void ReferenceWebs::mark_escape(ValueId value) {
  while (holds_reference(value) && !std::exchange(webs_[representative(value)].escapes, true)) {
    value = flow_.content_of(value, Kind::Reference);
  }
}

}  // namespace aot::atlas
