// Removes every Publish, which would keep its value alive and stand in the way of other passes.
#include <vector>

#include "codegen/opt/scalar/scalar_passes.hpp"

namespace codegen::opt {

bool forget_variables(ir::Function& function) {
  function.watched.clear();
  size_t removed = 0;
  for (ir::BasicBlock& block : function.blocks) {
    removed += std::erase_if(block.instructions, [&](ir::Value value) {
      return function[value].opcode == ir::Opcode::Publish;
    });
  }
  return removed != 0;
}

}  // namespace codegen::opt
