#include "codegen/opt/analysis/homes.hpp"

namespace codegen::opt {

IdVector<ir::Value, ir::Block> find_homes(const ir::Function& function) {
  IdVector<ir::Value, ir::Block> homes(function.values.size());
  for (const ir::Block block : function.blocks.ids()) {
    for (const ir::Value parameter : function[block].parameters) homes[parameter] = block;
    for (const ir::Value instruction : function[block].instructions) homes[instruction] = block;
  }
  return homes;
}

}  // namespace codegen::opt
