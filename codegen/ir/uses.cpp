#include "codegen/ir/uses.hpp"

namespace codegen::ir {

IdVector<Value, Block> find_homes(const Function& function) {
  IdVector<Value, Block> homes(function.values.size());
  for (const Block block : function.blocks.ids()) {
    for (const Value parameter : function[block].parameters) homes[parameter] = block;
    for (const Value instruction : function[block].instructions) homes[instruction] = block;
  }
  return homes;
}

IdVector<Value, uint32_t> count_uses(const Function& function) {
  IdVector<Value, uint32_t> uses(function.values.size());
  for (const Block block : function.blocks.ids()) {
    function.for_each_use(block, [&](Value use) { ++uses[use]; });
  }
  return uses;
}

}  // namespace codegen::ir
