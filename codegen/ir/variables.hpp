// Between SSA form and mutable variables.
#pragma once

#include <span>

#include "codegen/ir/function.hpp"

namespace codegen::ir {

// Replaces GetVariable and SetVariable with pruned SSA form. This is also how a pass that has
// copied blocks mends SSA. It starts with remove_unreachable_blocks.
void promote_variables(Function& function);

// Makes every value of these blocks reach other blocks through a variable, so that the blocks can
// be copied and their edges changed at will until promote_variables.
void demote_to_variables(Function& function, std::span<const Block> blocks);
// Likewise, once the copies have been made. Values with the same original share a variable, and
// those without one are left alone.
void demote_to_variables(Function& function, const IdVector<Value, Value>& originals);

}  // namespace codegen::ir
