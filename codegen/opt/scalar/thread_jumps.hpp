#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// Leads an edge past a later branch whose outcome is known for that edge.
bool thread_jumps(ir::Function& function);

}  // namespace codegen::opt
