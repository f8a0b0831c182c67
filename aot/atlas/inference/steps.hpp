// Small facts about steps that several analyses need.
#pragma once

#include "aot/atlas/opcodes.hpp"

namespace aot::atlas {

// Seconds and nanoseconds.
inline constexpr uint32_t kTimeFieldCount = 2;

constexpr bool is_comparison(Operation operation) {
  return operation >= Operation::Equal && operation <= Operation::GreaterOrEqual;
}

constexpr bool is_arithmetic(Operation operation) {
  return operation >= Operation::Add && operation <= Operation::Not;
}

inline uint32_t function_index(const Constant& function) {
  return static_cast<uint32_t>(function.bits);
}

template <typename Visit>
void for_each_step(Program& program, Visit visit) {
  for (Function& function : program.functions) {
    for (BasicBlock& block : function.blocks) {
      for (Step& step : block.steps) visit(step);
    }
  }
}

}  // namespace aot::atlas
