#pragma once

#include "codegen/opt/loops/wide_loop.hpp"

namespace codegen::opt {

// Puts a WideLoop of vector operations in front of the loop, if it can.
bool vectorize(LoopEditor& editor, const CountedLoop& counted);

}  // namespace codegen::opt
