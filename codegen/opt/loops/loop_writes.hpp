#pragma once

#include <vector>

#include "codegen/opt/analysis/aliasing.hpp"
#include "codegen/opt/loops/loop_nest.hpp"

namespace codegen::opt {

// The memory that a loop may change, apart from objects that it allocates.
class LoopWrites {
 public:
  LoopWrites(const ModuleEffects& effects, const LoopNest& nest, Loop loop);

  // The load's operands must be invariant.
  bool may_change(const ir::Instruction& load) const;

 private:
  const ModuleEffects& effects_;
  const ir::Function& function_;
  RegionSet written_by_calls_;
  RegionSet stored_;
  std::vector<Cell> stores_;
};

}  // namespace codegen::opt
