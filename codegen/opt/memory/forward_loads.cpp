// One sweep carries a short list of known cells through the blocks. Where paths meet with different
// contents, the cell holds a merge of them. A loop header assumes a merge for each cell that the
// loop may write, and the back edges confirm or refute it. At the end, the merges that loads have
// met, and that were not refuted, become block parameters. Immutable cells need none of this: what
// is known of one holds in every block dominated.
#include <algorithm>
#include <cstdint>
#include <functional>
#include <queue>
#include <unordered_map>
#include <utility>
#include <vector>

#include "codegen/opt/analysis/aliasing.hpp"
#include "codegen/opt/analysis/control_flow.hpp"
#include "codegen/opt/memory/known_content.hpp"
#include "codegen/opt/memory/memory_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;
using MergeId = Id<struct MergeTag>;

// What a cell holds: a value, or else a merge that may yet become a block parameter.
struct Content {
  Value value{};
  MergeId merge{};

  bool operator==(const Content&) const = default;
};

struct KnownCell {
  Cell cell;
  ir::Type type;
  Content content;
  uint32_t last_touched = 0;
};

// Forgets the least recently touched cell when it is full, which keeps the pass linear.
class KnownCells {
 public:
  const KnownCell* find(const Cell& cell) const {
    const auto known = std::ranges::lower_bound(cells_, cell, std::less(), &KnownCell::cell);
    return known != cells_.end() && known->cell == cell ? &*known : nullptr;
  }

  void remember(const KnownCell& known) {
    forget_if([&](const KnownCell& other) { return other.cell == known.cell; });
    if (cells_.size() == kCapacity) {
      cells_.erase(std::ranges::min_element(cells_, {}, &KnownCell::last_touched));
    }
    cells_.insert(std::ranges::lower_bound(cells_, known.cell, std::less(), &KnownCell::cell),
                  known);
  }

  template <typename Predicate>
  void forget_if(Predicate predicate) {
    std::erase_if(cells_, predicate);
  }

  auto begin() { return cells_.begin(); }
  auto end() { return cells_.end(); }

 private:
  static constexpr size_t kCapacity = 48;
  std::vector<KnownCell> cells_;  // Ascending.
};

IdVector<graph::Loop, EffectSummary> summarize_loops(const ir::Function& function,
                                                     const graph::LoopForest& loops,
                                                     const ModuleEffects& effects) {
  IdVector<graph::Loop, EffectSummary> summaries(loops.size());
  for (const Block block : loops.order()) {
    if (!loops.loop_of(block)) continue;
    for (const Value value : function[block].instructions) {
      effects.accumulate(function, value, summaries[loops.loop_of(block)]);
    }
  }
  for (size_t index = loops.size(); index-- > 0;) {
    const graph::Loop loop(index);
    if (loops.parent(loop)) summaries[loops.parent(loop)] |= summaries[loop];
  }
  return summaries;
}

class LoadForwarding {
 public:
  LoadForwarding(ir::Function& function, const ModuleEffects& effects)
      : function_(function),
        effects_(effects),
        flow_(function),
        loop_effects_(summarize_loops(function, flow_.loops, effects)),
        entries_(function.blocks.size()) {}

  enum class Merges : uint8_t { Ignored, Resolved };

  bool run(Merges merges) {
    for (const Block block : flow_.dominators.preorder()) {
      enter(block);
      std::vector<Value> kept;
      for (const Value value : function_[block].instructions) {
        if (visit(block, value)) kept.push_back(value);
      }
      function_[block].instructions = std::move(kept);
      for (size_t i = 0; i < function_[block].successors.size(); ++i) follow({block, i});
    }
    if (merges == Merges::Resolved) resolve_merges();
    replacements_.apply(function_);
    return changed_;
  }

 private:
  struct EdgeId {
    Block from;
    size_t index;
  };
  struct Entry {
    std::vector<EdgeId> edges;  // Those followed so far.
    KnownCells known;           // Once the block is visited, only what back edges must confirm.
  };
  struct Merge {
    Block block;
    ir::Type type;
    std::vector<Content> inputs;  // For each of the entry's edges.
    bool is_refuted = false;
    Value parameter{};
  };
  struct Definition {
    Block block;
    Value value;
  };

  void enter(Block block) {
    Entry& entry = entries_[block];
    known_ = std::exchange(entry.known, {});
    if (flow_.has_irreducible_entry(block)) known_ = {};
    if (!flow_.loops.is_header(block)) return;
    const RegionSet& written = loop_effects_[flow_.loops.loop_of(block)].writes;
    for (KnownCell& known : known_) {
      if (!written.may_contain(known.cell.region) && !is_merge_at(block, known.content)) continue;
      open_merge(block, known);
      entry.known.remember(known);
    }
  }

  void follow(EdgeId edge) {
    const Block target = function_[edge.from].successors[edge.index].target;
    Entry& entry = entries_[target];
    if (entry.edges.empty()) {
      entry.known = known_;
    } else {
      for (KnownCell& known : entry.known) meet(target, known);
      entry.known.forget_if([](const KnownCell& known) { return known.content == Content(); });
    }
    entry.edges.push_back(edge);
  }

  // Joins what is known here to what has reached the block by other edges.
  void meet(Block block, KnownCell& known) {
    const KnownCell* incoming = known_.find(known.cell);
    if (incoming == nullptr || incoming->type != known.type) {
      if (is_merge_at(block, known.content)) merges_[known.content.merge].is_refuted = true;
      known.content = {};
    } else if (incoming->content != known.content || is_merge_at(block, known.content)) {
      open_merge(block, known);
      merges_[known.content.merge].inputs.push_back(incoming->content);
    }
  }

  bool is_merge_at(Block block, Content content) const {
    return content.merge && merges_[content.merge].block == block;
  }

  // Makes the content a merge at the block, of what the edges followed so far have brought.
  void open_merge(Block block, KnownCell& known) {
    if (is_merge_at(block, known.content)) return;
    std::vector<Content> inputs(entries_[block].edges.size(), known.content);
    known.content = {.merge = merges_.add({block, known.type, std::move(inputs)})};
  }

  // Returns whether the instruction stays in its block.
  bool visit(Block block, Value value) {
    ir::Instruction& instruction = function_[value];
    if (instruction.opcode == Opcode::Call) {
      known_.forget_if([&](const KnownCell& known) {
        return effects_.may_write(instruction.callee(), known.cell.region);
      });
    }
    if (!is_access(instruction.opcode)) return true;
    for (Value& operand : instruction.operands) operand = replacements_.resolve(operand);
    const Cell cell(function_, instruction);
    if (effects_.is_immutable(cell.region)) {
      visit_immutable(block, value, cell);
    } else if (instruction.opcode == Opcode::Load) {
      visit_load(value, cell);
    } else {
      return visit_store(instruction.operands[2], cell);
    }
    return true;
  }

  void visit_immutable(Block block, Value access, const Cell& cell) {
    Definition& known = immutable_[cell];
    if (function_[access].opcode != Opcode::Load) {
      known = {block, function_[access].operands[2]};
    } else if (known.block && flow_.dominators.dominates(known.block, block) &&
               can_reinterpret(function_[known.value].type, function_[access].type)) {
      forward(access, known.value);
    } else {
      known = {block, access};
    }
  }

  void visit_load(Value load, const Cell& cell) {
    Value content = load;
    const KnownCell* known = known_.find(cell);
    if (known != nullptr && can_reinterpret(known->type, function_[load].type)) {
      if (known->content.merge) {
        loads_of_merges_.emplace_back(load, known->content.merge);
      } else {
        content = known->content.value;
        forward(load, content);
      }
    }
    known_.remember({cell, function_[content].type, {content}, ++clock_});
  }

  // A cell that already holds the stored Ref still does, even if it is the one written.
  bool visit_store(Value stored, const Cell& cell) {
    const KnownCell* before = known_.find(cell);
    if (before != nullptr && before->content.value == stored) {
      changed_ = true;
      return false;
    }
    const bool is_ref = function_[stored].type == ir::Type::Ref;
    known_.forget_if([&](const KnownCell& known) {
      return may_alias(function_, cell, known.cell) && !(is_ref && known.content.value == stored);
    });
    known_.remember({cell, function_[stored].type, {stored}, ++clock_});
    return true;
  }

  void forward(Value load, Value content) {
    forward_content(function_, load, content, replacements_);
    changed_ = true;
  }

  void resolve_merges() {
    if (loads_of_merges_.empty()) return;
    spread_refutation();
    std::queue<MergeId> unfilled;
    const auto value_of = [&](Content content) {
      if (content.value) return content.value;
      Merge& merge = merges_[content.merge];
      if (!merge.parameter) {
        merge.parameter = function_.add_parameter(merge.block, merge.type);
        unfilled.push(content.merge);
      }
      return merge.parameter;
    };
    for (const auto& [load, merge] : loads_of_merges_) {
      if (!merges_[merge].is_refuted) forward(load, value_of({.merge = merge}));
    }
    // In the order in which the parameters were added.
    for (; !unfilled.empty(); unfilled.pop()) {
      const Merge& merge = merges_[unfilled.front()];
      for (size_t i = 0; i < merge.inputs.size(); ++i) {
        const auto [from, index] = entries_[merge.block].edges[i];
        const Value argument = value_of(merge.inputs[i]);
        function_[from].successors[index].arguments.push_back(argument);
      }
    }
  }

  // A merge of a refuted merge is refuted too.
  void spread_refutation() {
    IdVector<MergeId, std::vector<MergeId>> users(merges_.size());
    std::vector<MergeId> refuted;
    for (const MergeId id : merges_.ids()) {
      if (merges_[id].is_refuted) refuted.push_back(id);
      for (const Content input : merges_[id].inputs) {
        if (input.merge) users[input.merge].push_back(id);
      }
    }
    for (size_t next = 0; next < refuted.size(); ++next) {
      for (const MergeId user : users[refuted[next]]) {
        if (!std::exchange(merges_[user].is_refuted, true)) refuted.push_back(user);
      }
    }
  }

  ir::Function& function_;
  const ModuleEffects& effects_;
  ControlFlow flow_;
  IdVector<graph::Loop, EffectSummary> loop_effects_;
  IdVector<Block, Entry> entries_;
  KnownCells known_;
  std::unordered_map<Cell, Definition> immutable_;
  IdVector<MergeId, Merge> merges_;
  std::vector<std::pair<Value, MergeId>> loads_of_merges_;
  ir::Replacements replacements_;
  uint32_t clock_ = 0;
  bool changed_ = false;
};

}  // namespace

bool forward_loads(const ModuleEffects& effects, ir::Function& function) {
  return LoadForwarding(function, effects).run(LoadForwarding::Merges::Resolved);
}

bool reuse_loads(const ModuleEffects& effects, ir::Function& function) {
  return LoadForwarding(function, effects).run(LoadForwarding::Merges::Ignored);
}

}  // namespace codegen::opt
