// Facts about the steps of a program that the verifier, inference and the driver share.
#pragma once

#include <cstdint>

#include "aot/atlas/program.hpp"

namespace aot::atlas {

inline uint32_t function_index(const Constant& function) {
  return static_cast<uint32_t>(function.bits);
}

// As in Signature::operands, but for calls too.
Kind operand_type(const Program& program, const Step& step, uint32_t position);

template <typename MaybeConstProgram, typename Visit>
void for_each_step(MaybeConstProgram& program, Visit visit) {
  for (auto& function : program.functions) {
    for (auto& block : function.blocks) {
      for (auto& step : block.steps) visit(step);
    }
  }
}

}  // namespace aot::atlas
