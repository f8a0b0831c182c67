#pragma once

#include <span>
#include <unordered_map>

#include "codegen/ir/function.hpp"

namespace codegen::ir {

// Copies code within a function or into another, in time proportional to what is copied. Uses and
// edges in the copies lead to the copies; those that leave the copied code stay as they were.
class Cloner {
 public:
  Cloner(const Function& source, Function& target) : source_(source), target_(target) {}
  explicit Cloner(Function& function) : Cloner(function, function) {}

  // Makes later copies use `replacement` in place of `original`.
  void substitute(Value original, Value replacement) { values_[original] = replacement; }
  void substitute_parameters(Block original, std::span<const Value> arguments);

  // Adds a copy of each block, in the order given, which may be any.
  void copy_blocks(std::span<const Block> blocks);
  // Appends a copy to the block. A terminator's edges are not part of it.
  Value copy_instruction(Value original, Block to);

  // The original itself if it has no copy.
  Value copy_of(Value original);
  Block copy_of(Block original) const;
  Edge copy_of(Edge original);

 private:
  void redirect_operands(Value copy);

  const Function& source_;
  Function& target_;
  std::unordered_map<Value, Value> values_;
  std::unordered_map<Block, Block> blocks_;
};

}  // namespace codegen::ir
