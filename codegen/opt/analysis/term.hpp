#pragma once

#include <cstdint>
#include <optional>

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// A copy of an instruction with at most three operands, for matching patterns. Unlike a reference
// to the instruction, it stays valid while values are added.
struct Term {
  Term(const ir::Function& function, ir::Value value) : Term(function[value]) {}
  explicit Term(const ir::Instruction& instruction)
      : opcode(instruction.opcode),
        type(instruction.type),
        width(instruction.width),
        condition(instruction.condition) {
    const size_t count = instruction.operands.size();
    if (count > 0) a = instruction.operands[0];
    if (count > 1) b = instruction.operands[1];
    if (count > 2) c = instruction.operands[2];
  }

  ir::Opcode opcode;
  ir::Type type;
  ir::Width width;
  ir::Condition condition;
  ir::Value a;
  ir::Value b;
  ir::Value c;
};

// An operation on a value and a constant.
struct WithConstant {
  ir::Value value;
  int64_t constant;
};

inline std::optional<WithConstant> match_with_constant(const ir::Function& function,
                                                       ir::Value value, ir::Opcode opcode) {
  const ir::Instruction& instruction = function[value];
  if (instruction.opcode != opcode) return std::nullopt;
  const std::optional<int64_t> constant = function.constant_bits(instruction.operands[1]);
  if (!constant) return std::nullopt;
  return WithConstant{instruction.operands[0], *constant};
}

// Any Int as something plus a constant.
inline WithConstant split_offset(const ir::Function& function, ir::Value value) {
  return match_with_constant(function, value, ir::Opcode::Add).value_or(WithConstant{value, 0});
}

}  // namespace codegen::opt
