// Decides which Refs can do without a count of their own.
//
// A loaded Ref is reachable from an owned one, its keeper, along a path of cells. It stays alive as
// long as the keeper does and no cell on the path is overwritten, so it is borrowed if nothing in
// its live range writes a region of the path. A block parameter or a Select is borrowed on the same
// terms if its sources have one keeper between them. Values that feed each other around a loop, as
// in the walk of a list, are decided together.
//
// A keeper holds on to all that it reaches. So that this garbage cannot pile up, a value is not
// borrowed if it would keep its keeper alive during a later allocation.
#include "codegen/opt/counts/ownership.hpp"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "codegen/graph/dominator_tree.hpp"
#include "codegen/opt/counts/lifetimes.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

class KeeperInference {
 public:
  KeeperInference(const ir::Function& function, const ModuleEffects& effects)
      : function_(function),
        dominators_(function.control_flow()),
        refs_(find_lifetimes(function, effects)),
        paths_(function.values.size()),
        keepers_(function.values.size()) {}

  Keepers run() {
    const graph::Digraph sources = source_graph();
    const graph::StronglyConnectedComponents groups(sources);
    std::vector<Value> group;
    for (size_t i = 0; i < groups.order.size(); ++i) {
      const graph::Node node = groups.order[i];
      if (refs_[Value(node.index())].block) group.emplace_back(node.index());
      const bool ends_group = i + 1 == groups.order.size() ||
                              groups.component[groups.order[i + 1]] != groups.component[node];
      if (ends_group && !group.empty()) decide(std::exchange(group, {}), sources);
    }
    return std::move(keepers_);
  }

 private:
  // Has an arc from each Ref to those that it is loaded from or is a copy of.
  graph::Digraph source_graph() const {
    std::vector<graph::Arc> arcs;
    const auto link = [&](Value value, Value source) {
      if (!refs_[value].block || !refs_[source].block) return;
      arcs.push_back({graph::Node(value.index()), graph::Node(source.index())});
    };
    for (const ir::BasicBlock& block : function_.blocks) {
      for (const Value value : block.instructions) {
        for (const Value operand : function_[value].operands) link(value, operand);
      }
      for (const ir::Edge& edge : block.successors) {
        const std::vector<Value>& parameters = function_[edge.target].parameters;
        for (size_t i = 0; i < parameters.size(); ++i) link(parameters[i], edge.arguments[i]);
      }
    }
    return {function_.values.size(), arcs};
  }

  // Where a cycle cannot be borrowed as a whole, owning its parameters breaks it.
  void decide(std::vector<Value> group, const graph::Digraph& sources) {
    if (try_borrow(group, sources)) return;
    std::ranges::sort(group, {}, [&](Value value) { return refs_[value].position; });
    for (const Value value : group) {
      const bool is_parameter = function_[value].opcode == Opcode::Parameter;
      if (is_parameter || !try_borrow({&value, 1}, sources)) keepers_[value] = value;
    }
  }

  // The group's own members have no keeper or path yet, and so add nothing as sources.
  bool try_borrow(std::span<const Value> group, const graph::Digraph& sources) {
    Value keeper;
    RegionMask path = 0;
    for (const Value value : group) {
      const Opcode opcode = function_[value].opcode;
      if (opcode == Opcode::Allocate || opcode == Opcode::Result) return false;
      path |= refs_[value].loaded_from;
      for (const graph::Node node : sources.successors(graph::Node(value.index()))) {
        const Value source(node.index());
        path |= paths_[source];
        if (!keepers_[source]) continue;
        if (keeper && keeper != keepers_[source]) return false;
        keeper = keepers_[source];
      }
    }
    const auto is_safe = [&](Value value) { return can_borrow(value, keeper, path); };
    if (!std::ranges::all_of(group, is_safe)) return false;
    for (const Value value : group) {
      keepers_[value] = keeper;
      paths_[value] = path;
    }
    return true;
  }

  bool can_borrow(Value value, Value keeper, RegionMask path) const {
    const Lifetime& ref = refs_[value];
    if ((ref.hazards.overwritten & path) != 0) return false;
    if (!keeper) return true;
    const Lifetime& owner = refs_[keeper];
    if (ref.hazards.last_allocation > owner.hazards.last_allocation) return false;
    // A parameter's keeper must be the same object whichever edge was taken.
    return function_[value].opcode != Opcode::Parameter ||
           (owner.block != ref.block && dominators_.dominates(owner.block, ref.block));
  }

  const ir::Function& function_;
  graph::DominatorTree dominators_;
  IdVector<Value, Lifetime> refs_;
  IdVector<Value, RegionMask> paths_;  // Of the cells between a borrowed value and its keeper.
  Keepers keepers_;
};

}  // namespace

Keepers infer_keepers(const ir::Function& function, const ModuleEffects& effects) {
  return KeeperInference(function, effects).run();
}

}  // namespace codegen::opt
