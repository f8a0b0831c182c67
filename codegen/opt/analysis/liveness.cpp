// Liveness spreads backwards from uses to definitions, for 64 neighbouring values at a time. Only
// the blocks where one of them is live are visited, and the sets hold only their non-zero words.
#include "codegen/opt/analysis/liveness.hpp"

#include <algorithm>
#include <set>

namespace codegen::opt {

using ir::Block;
using ir::Value;

Liveness::Liveness(const ir::Function& function, const IdVector<Value, Value>& subjects)
    : slots_(function.values.size(), kNoSlot),
      defined_(function.blocks.size()),
      live_in_(function.blocks.size()),
      live_out_(function.blocks.size()) {
  IdVector<Value, Block> homes(function.values.size());
  std::vector<std::vector<Use>> uses_by_word;
  const auto note_use = [&](Block block, Value used) {
    const Value value = subjects[used];
    if (!value || homes[value] == block) return;
    uint32_t& slot = slots_[value];
    if (slot == kNoSlot) {
      slot = values_.size();
      values_.push_back(value);
      uses_by_word.resize(slot / kWordBits + 1);
      add(defined_[homes[value]], {slot / kWordBits, uint64_t{1} << slot % kWordBits});
    }
    uses_by_word[slot / kWordBits].push_back({block, value});
  };
  for (const Block block : function.blocks.ids()) {
    for (const Value parameter : function[block].parameters) homes[parameter] = block;
    for (const Value instruction : function[block].instructions) {
      homes[instruction] = block;
      for (const Value operand : function[instruction].operands) note_use(block, operand);
    }
    for (const ir::Edge& edge : function[block].successors) {
      for (const Value argument : edge.arguments) note_use(block, argument);
    }
  }

  const graph::Digraph control_flow = function.control_flow();
  for (uint32_t word = 0; word < uses_by_word.size(); ++word) {
    propagate(control_flow, word, uses_by_word[word]);
  }
}

void Liveness::propagate(const graph::Digraph& control_flow, uint32_t word,
                         std::span<const Use> uses) {
  std::set<Block> changed;
  for (const auto [block, value] : uses) {
    add(live_in_[block], {word, uint64_t{1} << slots_[value] % kWordBits});
    changed.insert(block);
  }
  while (!changed.empty()) {
    const Block block = changed.extract(std::prev(changed.end())).value();
    const uint64_t live = live_in_[block].back().bits;
    for (const Block predecessor : control_flow.predecessors(block)) {
      const uint64_t added = add(live_out_[predecessor], {word, live});
      const uint64_t passing = added & ~bits_at(defined_[predecessor], word);
      if (passing != 0 && add(live_in_[predecessor], {word, passing}) != 0) {
        changed.insert(predecessor);
      }
    }
  }
}

std::vector<Value> Liveness::dying_between(Block from, Block to) const {
  std::vector<Value> dying;
  for (const auto [index, bits] : live_out_[from]) {
    for_each_member({index, bits & ~bits_at(live_in_[to], index)},
                    [&](Value value) { dying.push_back(value); });
  }
  return dying;
}

bool Liveness::has(const Set& set, Value value) const {
  const uint32_t slot = slots_[value];
  return slot != kNoSlot && (bits_at(set, slot / kWordBits) >> slot % kWordBits & 1) != 0;
}

uint64_t Liveness::bits_at(const Set& set, uint32_t index) {
  const auto word = std::ranges::lower_bound(set, index, {}, &Word::index);
  return word != set.end() && word->index == index ? word->bits : 0;
}

uint64_t Liveness::add(Set& set, Word word) {
  if (set.empty() || set.back().index != word.index) set.push_back({word.index, 0});
  const uint64_t added = word.bits & ~set.back().bits;
  set.back().bits |= added;
  return added;
}

}  // namespace codegen::opt
