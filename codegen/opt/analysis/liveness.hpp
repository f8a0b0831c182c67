#pragma once

#include <bit>
#include <vector>

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Which of some chosen values are live between blocks. An edge's arguments are uses at the end of
// the block that it leaves. The blocks must be numbered in reverse postorder.
class Liveness {
 public:
  // A use of a value counts as a use of `subjects[value]`, if that names anything.
  Liveness(const ir::Function& function, const IdVector<ir::Value, ir::Value>& subjects);

  bool is_live_in(ir::Block block, ir::Value value) const { return has(live_in_[block], value); }
  bool is_live_out(ir::Block block, ir::Value value) const { return has(live_out_[block], value); }

  template <typename Visit>
  void for_each_live_out(ir::Block block, Visit visit) const {
    for (const Word word : live_out_[block]) for_each_member(word, visit);
  }
  // Those that are live out of the first block and not into the second.
  std::vector<ir::Value> dying_between(ir::Block from, ir::Block to) const;

 private:
  static constexpr uint32_t kWordBits = 64;
  static constexpr uint32_t kNoSlot = UINT32_MAX;

  // The slots from kWordBits * index.
  struct Word {
    uint32_t index;
    uint64_t bits;
  };
  using Set = std::vector<Word>;  // Ascending.
  struct Use {
    ir::Block block;
    ir::Value value;
  };

  void propagate(const graph::Digraph& control_flow, uint32_t word, std::span<const Use> uses);
  bool has(const Set& set, ir::Value value) const;
  static uint64_t bits_at(const Set& set, uint32_t index);
  // No later word is in the set yet. Returns the bits that are new.
  static uint64_t add(Set& set, Word word);

  template <typename Visit>
  void for_each_member(Word word, Visit visit) const {
    for (; word.bits != 0; word.bits &= word.bits - 1) {
      visit(values_[word.index * kWordBits + std::countr_zero(word.bits)]);
    }
  }

  // Only the values that are used outside their own block get a slot.
  std::vector<ir::Value> values_;
  IdVector<ir::Value, uint32_t> slots_;
  IdVector<ir::Block, Set> defined_;
  IdVector<ir::Block, Set> live_in_;
  IdVector<ir::Block, Set> live_out_;
};

}  // namespace codegen::opt
