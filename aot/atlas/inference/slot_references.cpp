// A reference and its target's value are interchangeable if the reference is only ever followed,
// and the target cannot change while it exists. The second holds if no change can come after the
// address is taken, or if the reference does not escape and is used up before the next change.
// References that can meet are decided together.
#include "aot/atlas/inference/slot_references.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <unordered_map>
#include <vector>

#include "aot/atlas/inference/flow_constraints.hpp"
#include "aot/atlas/inference/reference_webs.hpp"

namespace aot::atlas {
namespace {

using codegen::graph::StronglyConnectedComponents;

bool comes_from(const Statement& statement, Operation operation) {
  return statement.origin->operation == operation;
}

bool takes_slot_address(const Statement& statement) {
  return statement.action == Action::Copy && comes_from(statement, Operation::SlotAddress);
}

class SlotReferenceAnalysis {
 public:
  explicit SlotReferenceAnalysis(const ValueGraph& graph)
      : flow_(infer_flow(graph)), uses_(graph), webs_(graph, flow_, uses_) {
    for (const FunctionGraph& function : graph.functions) {
      if (function.blocks.empty()) continue;
      const StronglyConnectedComponents components(function.control_flow());
      for (const Statement& statement : function.blocks[kPrologue].statements) {
        if (statement.action == Action::NewCell) inspect_slot(statement.result, components);
      }
    }
  }

  bool is_dissolved(ValueId value) const {
    return flow_.kinds(value).contains(Kind::Reference) && webs_[value].is_only_followed &&
           !sees_change_.contains(webs_.representative(value));
  }

 private:
  // Where the slot may change, or nothing if that may be anywhere.
  std::optional<std::set<Position>> changes_of(ValueId slot) const {
    std::set<Position> changes;
    for (const Use& access : uses_.of(slot)) {
      if (access.statement->performs(Operation::StoreIndirect)) changes.insert(access.position);
      const ValueId address = access.statement->result;
      if (!takes_slot_address(*access.statement) || !webs_[address].is_stored_through) continue;
      if (!is_used_up(access)) return std::nullopt;
      for (const Use& use : uses_.of(address)) changes.insert(use.position);
    }
    return changes;
  }

  // Whether every copy of the reference is gone once its uses, all in its own block, have run.
  bool is_used_up(const Use& address_taking) const {
    const ValueId address = address_taking.statement->result;
    return !webs_[address].escapes && std::ranges::all_of(uses_.of(address), [&](const Use& use) {
      return use.statement != nullptr && !use.statement->performs(Operation::StoreIndirect) &&
             use.position.block == address_taking.position.block;
    });
  }

  bool is_used_up_before_change(const Use& address_taking,
                                const std::set<Position>& changes) const {
    if (!is_used_up(address_taking)) return false;
    const auto next_change = changes.upper_bound(address_taking.position);
    const std::vector<Use>& uses = uses_.of(address_taking.statement->result);
    return next_change == changes.end() || uses.empty() || uses.back().position < *next_change;
  }

  void inspect_slot(ValueId slot, const StronglyConnectedComponents& components) {
    // Whether `first` can never run after `second`. Control never passes from a component to one
    // with a higher number.
    const auto never_follows = [&](Position first, Position second) {
      if (first.block == second.block) return first < second && !components.on_cycle[first.block];
      return components.component[first.block] > components.component[second.block];
    };

    const std::optional<std::set<Position>> changes = changes_of(slot);
    if (changes && changes->empty()) return;
    const Position last_change = changes ? std::ranges::max(*changes, never_follows) : Position();
    for (const Use& access : uses_.of(slot)) {
      if (!takes_slot_address(*access.statement)) continue;
      const bool is_unchanged = changes && (never_follows(last_change, access.position) ||
                                            is_used_up_before_change(access, *changes));
      if (!is_unchanged) {
        sees_change_.insert(webs_.representative(access.statement->result));
      }
    }
  }

  Flow flow_;
  Uses uses_;
  ReferenceWebs webs_;
  // The webs with a reference whose slot may change while it exists.
  std::set<ValueId> sees_change_;
};

}  // namespace

void dissolve_slot_references(Program& program) {
  bool has_slot_address = false;
  for_each_step(program, [&](const Step& step) {
    has_slot_address |= step.operation == Operation::SlotAddress;
  });
  if (!has_slot_address) return;

  const ValueGraph graph(program);
  const SlotReferenceAnalysis analysis(graph);
  std::unordered_map<const Step*, Step> rewritten;
  graph.for_each_statement([&](const Statement& statement) {
    Step step = *statement.origin;
    if (takes_slot_address(statement) && analysis.is_dissolved(statement.result)) {
      step.operation = Operation::LoadSlot;
    } else if (statement.performs(Operation::LoadIndirect) &&
               comes_from(statement, Operation::LoadIndirect) &&
               analysis.is_dissolved(statement.inputs[0])) {
      step.operation = Operation::Nothing;
      step.pops = 0;
    } else {
      return;
    }
    rewritten.emplace(statement.origin, step);
  });
  for_each_step(program, [&](Step& step) {
    if (const auto found = rewritten.find(&step); found != rewritten.end()) step = found->second;
  });
}

}  // namespace aot::atlas
