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
#include <array>
#include <unordered_map>

#include "codegen/graph/dominator_tree.hpp"
#include "codegen/opt/analysis/liveness.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

// The regions from which a function loads Refs each get a bit, shared if there are too many.
class PathRegions {
 public:
  using Mask = uint64_t;
  static constexpr size_t kBitCount = 64;

  PathRegions(const ir::Function& function, const ModuleEffects& effects) : effects_(effects) {
    for (const ir::BasicBlock& block : function.blocks) {
      for (const Value value : block.instructions) {
        const ir::Instruction& load = function[value];
        if (load.opcode != Opcode::Load || load.type != ir::Type::Ref) continue;
        masks_.try_emplace(load.region(), Mask{1} << masks_.size() % kBitCount);
      }
    }
  }

  Mask of(ir::Region region) const {
    const auto entry = masks_.find(region);
    return entry == masks_.end() ? 0 : entry->second;
  }

  Mask written_by(ir::FunctionId callee) {
    const auto [entry, is_new] = callees_.try_emplace(callee);
    if (is_new && !effects_.of(callee).writes.empty()) {
      for (const auto& [region, mask] : masks_) {
        if (effects_.may_write(callee, region)) entry->second |= mask;
      }
    }
    return entry->second;
  }

 private:
  const ModuleEffects& effects_;
  std::unordered_map<ir::Region, Mask> masks_;
  std::unordered_map<ir::FunctionId, Mask> callees_;
};

// What happens while a value is live. Instructions are numbered from 1, in the order of the blocks.
struct Hazards {
  PathRegions::Mask overwritten = 0;
  uint32_t last_allocation = 0;

  void operator|=(const Hazards& other) {
    overwritten |= other.overwritten;
    last_allocation = std::max(last_allocation, other.last_allocation);
  }
};

// Follows the instructions in order, and tells what has happened since an earlier one.
class HazardLog {
 public:
  uint32_t now() const { return now_; }

  void advance(PathRegions::Mask overwritten, bool allocates) {
    ++now_;
    if (allocates) last_allocation_ = now_;
    if (overwritten != 0) last_write_ = now_;
    for (; overwritten != 0; overwritten &= overwritten - 1) {
      last_writes_[std::countr_zero(overwritten)] = now_;
    }
  }

  Hazards since(uint32_t start) const {
    Hazards hazards{.last_allocation = last_allocation_ > start ? last_allocation_ : 0};
    if (last_write_ <= start) return hazards;
    for (size_t bit = 0; bit < last_writes_.size(); ++bit) {
      if (last_writes_[bit] > start) hazards.overwritten |= PathRegions::Mask{1} << bit;
    }
    return hazards;
  }

 private:
  uint32_t now_ = 0;
  uint32_t last_allocation_ = 0;
  uint32_t last_write_ = 0;
  std::array<uint32_t, PathRegions::kBitCount> last_writes_{};
};

class KeeperInference {
 public:
  KeeperInference(const ir::Function& function, const ModuleEffects& effects)
      : function_(function),
        effects_(effects),
        regions_(function, effects),
        dominators_(function.control_flow()),
        refs_(function.values.size()),
        keepers_(function.values.size()) {}

  Keepers run() {
    find_hazards();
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
  // Of a Ref that is neither floating nor a parameter of the function.
  struct RefFacts {
    Block block;
    uint32_t position = 0;
    Hazards hazards;
    PathRegions::Mask path = 0;
  };

  void find_hazards() {
    IdVector<Value, Value> tracked(function_.values.size());
    for (const Block block : function_.blocks.ids()) {
      const auto track = [&](Value value) {
        if (function_[value].type != ir::Type::Ref) return;
        tracked[value] = value;
        refs_[value].block = block;
      };
      if (block != ir::kEntryBlock) std::ranges::for_each(function_[block].parameters, track);
      std::ranges::for_each(function_[block].instructions, track);
    }
    const Liveness liveness(function_, tracked);
    IdVector<Block, Hazards> in_blocks;
    for (const Block block : function_.blocks.ids()) in_blocks.add(scan(block, liveness));
    const IdVector<Value, Hazards> passed_through = liveness.join_over_ranges(in_blocks);
    for (const Value value : refs_.ids()) refs_[value].hazards |= passed_through[value];
  }

  // Notes the hazards of the ranges that start or end in the block, and returns all of its own.
  Hazards scan(Block block, const Liveness& liveness) {
    const uint32_t start = log_.now();
    const auto note_use = [&](Value value) {
      RefFacts& ref = refs_[value];
      if (ref.block) ref.hazards |= log_.since(std::max(start, ref.position));
    };
    for (const Value value : function_[block].instructions) {
      // A callee needs its arguments to the end, but a store releases the old content last.
      const ir::Instruction& instruction = function_[value];
      if (instruction.opcode != Opcode::Call) std::ranges::for_each(instruction.operands, note_use);
      log(instruction);
      if (instruction.opcode == Opcode::Call) std::ranges::for_each(instruction.operands, note_use);
      refs_[value].position = log_.now();
    }
    for (const ir::Edge& edge : function_[block].successors) {
      std::ranges::for_each(edge.arguments, note_use);
    }
    for (const auto* defined : {&function_[block].parameters, &function_[block].instructions}) {
      for (const Value value : *defined) {
        if (liveness.is_live_out(block, value)) note_use(value);
      }
    }
    return log_.since(start);
  }

  void log(const ir::Instruction& instruction) {
    if (instruction.opcode == Opcode::Call) {
      const ir::FunctionId callee = instruction.callee();
      log_.advance(regions_.written_by(callee), effects_.of(callee).allocates);
    } else if (instruction.opcode == Opcode::Store) {
      log_.advance(regions_.of(instruction.region()), false);
    } else {
      log_.advance(0, instruction.opcode == Opcode::Allocate);
    }
  }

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
    PathRegions::Mask path = 0;
    for (const Value value : group) {
      const ir::Instruction& definition = function_[value];
      if (definition.opcode == Opcode::Allocate || definition.opcode == Opcode::Result)
        return false;
      if (definition.opcode == Opcode::Load) path |= regions_.of(definition.region());
      for (const graph::Node node : sources.successors(graph::Node(value.index()))) {
        const Value source(node.index());
        path |= refs_[source].path;
        if (!keepers_[source]) continue;
        if (keeper && keeper != keepers_[source]) return false;
        keeper = keepers_[source];
      }
    }
    const auto is_safe = [&](Value value) { return can_borrow(value, keeper, path); };
    if (!std::ranges::all_of(group, is_safe)) return false;
    for (const Value value : group) {
      keepers_[value] = keeper;
      refs_[value].path = path;
    }
    return true;
  }

  bool can_borrow(Value value, Value keeper, PathRegions::Mask path) const {
    const RefFacts& ref = refs_[value];
    if ((ref.hazards.overwritten & path) != 0) return false;
    if (!keeper) return true;
    const RefFacts& owner = refs_[keeper];
    if (ref.hazards.last_allocation > owner.hazards.last_allocation) return false;
    return function_[value].opcode != Opcode::Parameter ||
           (owner.block != ref.block && dominators_.dominates(owner.block, ref.block));
  }

  const ir::Function& function_;
  const ModuleEffects& effects_;
  PathRegions regions_;
  graph::DominatorTree dominators_;
  HazardLog log_;
  IdVector<Value, RefFacts> refs_;
  Keepers keepers_;
};

}  // namespace

Keepers infer_keepers(const ir::Function& function, const ModuleEffects& effects) {
  return KeeperInference(function, effects).run();
}

}  // namespace codegen::opt
