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

  // That of the code with this number, with everything in memory.
  Stack(Emitter& out, ir::Value code, uint32_t max_depth)
      : out_(&out), code_(code), max_depth_(max_depth) {}

  StackShape shape() const { return {static_cast<uint32_t>(cache_.size()), max_depth_}; }
  ir::Value code() const { return code_; }
  ir::Value address() const { return out_->stack_address(code_); }

  // Truth values, which are the constant 1 if the shape settles them.
  ir::Value holds_at_least(uint32_t count) const;
  ir::Value holds_at_most(uint32_t count) const;
  void assume_at_most(uint32_t count);
  // As Emitter::continue_if, on the condition that a block of this shape can take the stack.
  template <typename Otherwise>
  void require_shape(StackShape shape, Otherwise otherwise) const {
    out_->continue_if(holds_at_least(shape.cached), otherwise);
    out_->continue_if(holds_at_most(shape.max_depth), otherwise);
  }

  // Brings values out of memory, which must have them, until so many are cached.
  void fetch(uint32_t count);
  // Moves all but so many into memory, where any beyond the limit are dropped.
  void spill(uint32_t count = 0);
  // Gives the arguments for a block that caches this many values, and the stack within that block.
  std::vector<ir::Value> take_arguments(uint32_t count);
  void take_parameters(ir::Block block);

  // What is popped, copied or swapped must be cached.
  void push(Operand operand) { push_item(operand); }
  Operand pop();
  void drop();
  void duplicate();
  void swap();
  void clear();

  // A reference is only a slot for as long as it stays cached and its variable keeps its value.
  void push_reference(Slot slot) { push_item(slot); }
  bool has_slot_on_top() const { return std::holds_alternative<Slot>(cache_.back()); }
  Slot pop_slot();
  // Makes real the references to this variable, or without one to any.
  void prepare_for_store(std::optional<Slot> slot);

 private:
  using Item = std::variant<Operand, Slot>;

  void push_item(Item item);
  Item pop_item();
  Operand materialise(const Item& item) const;
  ir::Value depth_in_memory() const { return out_->load_stack_depth(code_); }

  Emitter* out_;
  ir::Value code_;
  uint32_t max_depth_;
  std::vector<Item> cache_;
};

}  // namespace aot::atto
