// A search from the function's start follows each run of instructions until it ends or meets one
// that is already reached. A jump out of the function is not followed.

#include "aot/atlas/verifier/block_map.hpp"

#include <utility>

namespace aot::atlas {

BlockMap::BlockMap(const Module& module, const FunctionDeclaration& function)
    : start_(function.start), end_(function.end), positions_(end_ - start_ + 1) {
  search(module);
  uint32_t count = 0;
  for (Position& position : positions_) position.block = position.starts_block ? count++ : 0;
}

void BlockMap::search(const Module& module) {
  std::vector<uint32_t> pending{start_};
  while (!pending.empty()) {
    uint32_t index = pending.back();
    pending.pop_back();
    at(index).starts_block = true;
    for (; !std::exchange(at(index).is_reached, true) && index != end_; ++index) {
      const OpcodeInfo& opcode = module.code[index].info();
      if (opcode.form == OperandForm::Jump && contains(jump_target(module, index))) {
        pending.push_back(static_cast<uint32_t>(jump_target(module, index)));
      }
      if (!falls_through(opcode.operation)) break;
      if (ends_block(opcode.operation)) at(index + 1).starts_block = true;
    }
  }
}

}  // namespace aot::atlas
