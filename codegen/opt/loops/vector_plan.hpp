#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "codegen/opt/loops/wide_loop.hpp"

namespace codegen::opt {

inline constexpr int64_t kVectorSize = 16;

// How a counted loop is to be done in vectors.
struct VectorPlan {
  // A parameter into which each iteration combines a term, in an order that does not matter.
  struct Reduction {
    ir::Opcode opcode;
    ir::Value term;
  };
  // Two accesses that conflict if their bases are the same and `distance` is from 1 to
  // kVectorSize - 1.
  struct Hazard {
    ir::Value earlier_base;
    ir::Value later_base;
    Polynomial distance;
  };

  static std::optional<VectorPlan> of(const LoopNest& nest, const CountedLoop& counted);
  // The operands that become vectors.
  static std::span<const ir::Value> lane_operands(const ir::Instruction& instruction);

  int64_t lane_size = 0;
  // For each parameter: its step, or its reduction.
  std::vector<std::variant<Polynomial, Reduction>> parameters;
  std::vector<ir::Value> operations;  // The instructions to vectorise, in order.
  std::vector<Hazard> hazards;
};

}  // namespace codegen::opt
