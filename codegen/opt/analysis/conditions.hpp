// What the outcome of a condition says about the values that it is made of.
#pragma once

#include <utility>
#include <vector>

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Whether the first operand is a condition.
constexpr bool takes_condition(ir::Opcode opcode) {
  return opcode == ir::Opcode::Branch || opcode == ir::Opcode::Guard ||
         opcode == ir::Opcode::Select;
}

// Whether it is 0 or 1, as far as a look at the last few instructions that made it can tell.
bool is_plainly_truth_value(const ir::Function& function, ir::Value value);

// The condition and some of its parts, each with the outcome that it must then have as a condition.
std::vector<std::pair<ir::Value, bool>> implied_outcomes(const ir::Function& function,
                                                         ir::Value condition, bool holds);

}  // namespace codegen::opt
