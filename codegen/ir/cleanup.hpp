#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::ir {

// Drops unreachable blocks and renumbers the others in reverse postorder.
void remove_unreachable_blocks(Function& function);

// Replaces GetVariable and SetVariable with pruned SSA form. This is also how a pass that has
// copied blocks mends SSA. It starts with remove_unreachable_blocks.
void promote_variables(Function& function);

}  // namespace codegen::ir
