// Small facts about steps that several analyses need.
#pragma once

#include "aot/atlas/program.hpp"

namespace aot::atlas {

// Seconds and nanoseconds.
inline constexpr uint32_t kTimeFieldCount = 2;

constexpr bool is_comparison(Operation operation) {
  return operation >= Operation::Equal && operation <= Operation::GreaterOrEqual;
}

constexpr bool is_arithmetic(Operation operation) {
  return operation >= Operation::Add && operation <= Operation::Not;
}

constexpr bool accesses_slot(const Step& step) {
  return step.operation >= Operation::LoadSlot && step.operation <= Operation::SlotAddress;
}

constexpr uint32_t pushes(Operation operation) {
  switch (operation) {
    case Operation::Duplicate:
    case Operation::Swap: return 2;
    case Operation::Nothing:
    case Operation::Pop:
    case Operation::StoreSlot:
    case Operation::StoreElement:
    case Operation::StoreField:
    case Operation::StoreIndirect:
    case Operation::StoreChar: return 0;
    default: return operation < Operation::Jump ? 1 : 0;
  }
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
