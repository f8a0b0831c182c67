// A reference and its target's value are interchangeable if the target cannot change while the
// reference exists, and the reference is only ever followed. References that can meet are decided
// together, as one cell. A cell must be kept if
//   - it includes a field or an element, or something stores through a reference to it;
//   - a reference to it may be used as anything but a reference, or meets a scalar at a load; or
//   - a slot is stored to while a reference to it may exist. That cannot be if no store can follow
//     the taking of the address, or if the reference is used up before the next store and no
//     reference to the cell is ever returned or stored.
#include "aot/atlas/inference/slot_references.hpp"

#include <algorithm>
#include <unordered_map>

#include "aot/atlas/inference/flow.hpp"
#include "aot/atlas/inference/uses.hpp"

namespace aot::atlas {
namespace {

bool comes_from(const Statement& statement, Operation operation) {
  return statement.origin->operation == operation;
}

bool takes_slot_address(const Statement& statement) {
  return statement.action == Action::Copy && comes_from(statement, Operation::SlotAddress);
}

// Of a reference, this use leaves no copy behind except by way of a function's result or a cell.
bool uses_up(const Use& use) {
  const Statement* user = use.statement;
  return user != nullptr && !user->performs(Operation::StoreIndirect) &&
         user->action != Action::Copy;
}

class SlotReferenceAnalysis {
 public:
  explicit SlotReferenceAnalysis(const ValueGraph& graph)
      : flow_(graph), uses_(graph), cells_(flow_.shape_count()) {
    graph.for_each_statement([&](uint32_t, const Statement& statement) { inspect(statement); });
    for (const FunctionGraph& function : graph.functions) {
      if (function.blocks.empty()) continue;
      mark_escape(function.result);
      inspect_slots(function);
    }
    settle();
  }

  bool is_dissolved(ValueId value) const {
    return flow_.kinds(value).contains(Kind::Reference) && !cells_[target_of(value)].is_kept;
  }

 private:
  struct Cell {
    bool is_slot = false;
    bool is_kept = false;
    bool must_not_escape = false;
    bool escapes = false;
    bool is_settled = false;
  };

  ShapeId target_of(ValueId reference) const { return flow_.shape_of(reference, Kind::Reference); }

  void keep_target(ValueId value) {
    if (flow_.kinds(value).contains(Kind::Reference)) cells_[target_of(value)].is_kept = true;
  }

  void mark_escape(ValueId value) {
    if (flow_.kinds(value).contains(Kind::Reference)) cells_[target_of(value)].escapes = true;
  }

  void inspect(const Statement& statement) {
    if (statement.action == Action::NewCell) {
      cells_[target_of(statement.result)].is_slot = true;
    } else if (statement.action == Action::Read || statement.action == Action::Expect) {
      keep_target(statement.inputs[0]);
    } else if (statement.performs(Operation::FieldAddress) ||
               statement.performs(Operation::ElementAddress)) {
      keep_target(statement.result);
    } else if (statement.performs(Operation::LoadIndirect)) {
      if (flow_.kinds(statement.inputs[0]).has_any(kScalarKinds)) keep_target(statement.inputs[0]);
    }
  }

  void inspect_slots(const FunctionGraph& function) {
    const codegen::graph::StronglyConnectedComponents components(function.control_flow());
    for (const Statement& statement : function.blocks[BlockId(0)].statements) {
      if (statement.action == Action::NewCell) inspect_slot(statement.result, components);
    }
  }

  void inspect_slot(ValueId slot, const codegen::graph::StronglyConnectedComponents& components) {
    // Control never passes from a component to one with a higher number.
    const auto precedes_for_good = [&](Position first, Position second) {
      if (first.block == second.block) {
        return first.index < second.index && !components.on_cycle[first.block];
      }
      return components.component[first.block] > components.component[second.block];
    };

    const std::vector<Use>& accesses = uses_.of(slot);
    std::optional<Position> last_store;
    for (const Use& use : accesses) {
      if (!use.statement->performs(Operation::StoreIndirect)) continue;
      if (!last_store || precedes_for_good(*last_store, use.position)) last_store = use.position;
    }
    if (!last_store) return;

    Cell& cell = cells_[target_of(slot)];
    std::optional<Position> next_store;
    for (auto use = accesses.rbegin(); use != accesses.rend(); ++use) {
      if (use->statement->performs(Operation::StoreIndirect)) next_store = use->position;
      if (!takes_slot_address(*use->statement)) continue;
      if (precedes_for_good(*last_store, use->position)) continue;
      cell.must_not_escape = true;
      if (!is_used_up(use->statement->result, use->position.block, next_store)) cell.is_kept = true;
    }
  }

  bool is_used_up(ValueId reference, BlockId block, std::optional<Position> next_store) const {
    const bool store_follows = next_store && next_store->block == block;
    const std::vector<Use>& uses = uses_.of(reference);
    return std::all_of(uses.begin(), uses.end(), [&](const Use& use) {
      return uses_up(use) && use.position.block == block &&
             (!store_follows || use.position.index < next_store->index);
    });
  }

  // A reference escapes through any cell that stays in memory or that itself escapes.
  void settle() {
    for (const ShapeId start : flow_.shapes()) {
      for (ShapeId shape = flow_.find(start); flow_[shape].content;) {
        Cell& cell = cells_[shape];
        cell.is_kept |= !cell.is_slot || (cell.escapes && cell.must_not_escape);
        if (cell.is_settled || (!cell.is_kept && !cell.escapes)) break;
        cell.is_settled = true;
        const ValueId content = flow_[shape].content;
        if (!flow_.kinds(content).contains(Kind::Reference)) break;
        mark_escape(content);
        shape = target_of(content);
      }
    }
  }

  Flow flow_;
  Uses uses_;
  IdVector<ShapeId, Cell> cells_;
};

}  // namespace

void dissolve_slot_references(Program& program) {
  const ValueGraph graph(program);
  const SlotReferenceAnalysis analysis(graph);
  std::unordered_map<const Step*, Step> rewritten;
  graph.for_each_statement([&](uint32_t, const Statement& statement) {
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
