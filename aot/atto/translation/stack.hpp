// The operand stack at one point of the translation: SSA values on top of what is in memory.
#pragma once

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "aot/atto/translation/emitter.hpp"

namespace aot::atto {

// What the edges into a block agree on.
struct StackShape {
  uint32_t cached;     // So many values are its parameters.
  uint32_t max_depth;  // Counting those in memory.
};

class Stack {
 public:
  static constexpr uint32_t kMaxCached = 12;

  // With everything in memory.
  Stack(Emitter& out, uint32_t code, uint32_t max_depth)
      : out_(&out), code_(code), max_depth_(max_depth) {}

  StackShape shape() const { return {static_cast<uint32_t>(cache_.size()), max_depth_}; }
  ir::Value address() const { return out_->stack_address(out_->integer(code_)); }

  // Truth values, which are the constant 1 if the shape settles them.
  ir::Value holds_at_least(uint32_t count) const;
  ir::Value holds_at_most(uint32_t count) const;
  void assume_at_most(uint32_t count);

  // Brings values out of memory, which must have them, until so many are cached.
  void fetch(uint32_t count);
  // Moves all but so many into memory, where any beyond the limit are dropped.
  void spill(uint32_t count = 0);
  // Gives the arguments for a block that caches this many values, and the stack within that block.
  std::vector<ir::Value> take_arguments(uint32_t count);
  void take_parameters(ir::Block block);

  // What is popped, copied or swapped must be cached.
  void push(Operand operand) { push_entry(operand); }
  Operand pop();
  void drop();
  void duplicate();
  void swap();
  void clear();

  // A reference is only a slot for as long as it stays cached and its variable keeps its value.
  void push_reference(Slot slot) { push_entry(slot); }
  bool has_slot_on_top() const { return std::holds_alternative<Slot>(cache_.back()); }
  Slot pop_slot();
  void prepare_for_store(std::optional<Slot> slot);  // Without one, to any variable.

 private:
  using Entry = std::variant<Operand, Slot>;

  void push_entry(Entry entry);
  Entry pop_entry();
  Operand materialise(const Entry& entry) const;
  ir::Value depth_in_memory() const;

  Emitter* out_;
  uint32_t code_;
  uint32_t max_depth_;
  std::vector<Entry> cache_;
};

}  // namespace aot::atto
