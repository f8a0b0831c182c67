#pragma once

#include "codegen/ir/function.hpp"

namespace aot::translation {

// The function that the runtime starts, still without a body. It returns the exit status.
inline codegen::ir::Function start_function() {
  codegen::ir::Function start;
  start.name = "atlas_main";
  start.signature.results = {codegen::ir::Type::Int};
  start.linkage = codegen::ir::Linkage::Exported;
  return start;
}

}  // namespace aot::translation
