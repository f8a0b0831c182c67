#pragma once

#include <algorithm>
#include <iterator>
#include <vector>

#include "codegen/x64/selection/operand_matcher.hpp"

namespace codegen::x64 {

// Collects the machine instructions of a block. Its IR instructions are visited from last to first,
// but what is selected for any one of them is added in the order in which it runs.
class BlockWriter {
 public:
  // Names the IR instruction that the following ones are selected for.
  void move_to(ir::Value value, ir::LocationId location) {
    reverse_latest();
    value_ = value;
    location_ = location;
  }
  ir::Value current() const { return value_; }

  // The reference lasts until the next instruction is added.
  Instruction& add(Op op, ir::Type type = ir::Type::Int) {
    return reversed_.emplace_back(Instruction{.op = op, .type = type, .source = location_});
  }

  // Adds the instruction that defines the current value.
  Instruction& compute(Op op, ir::Type type = ir::Type::Int) {
    Instruction& instruction = add(op, type);
    instruction.results = {OperandMatcher::define(value_)};
    return instruction;
  }

  // Gives the block's instructions, first to last, and starts another block.
  std::vector<Instruction> take() {
    reverse_latest();
    std::vector<Instruction> instructions(std::move_iterator(reversed_.rbegin()),
                                          std::move_iterator(reversed_.rend()));
    reversed_.clear();
    latest_ = 0;
    return instructions;
  }

 private:
  void reverse_latest() {
    std::reverse(reversed_.begin() + latest_, reversed_.end());
    latest_ = std::ssize(reversed_);
  }

  ir::Value value_;
  ir::LocationId location_;
  std::vector<Instruction> reversed_;
  std::ptrdiff_t latest_ = 0;  // Where those of the current value start.
};

}  // namespace codegen::x64
