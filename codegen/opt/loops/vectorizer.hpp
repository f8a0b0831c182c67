#pragma once

#include "codegen/opt/loops/trip_count.hpp"

namespace codegen::opt {

// Puts a WideLoop of vector operations in front of a loop of one block, if it can. The count must
// be exact.
bool vectorize(LoopEditor& editor, Loop loop, const Inductions& inductions, const TripCount& count);

}  // namespace codegen::opt
