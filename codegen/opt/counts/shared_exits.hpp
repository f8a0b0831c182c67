#pragma once

#include "codegen/ir/replacements.hpp"

namespace codegen::opt {

// Keeps the number of releases linear in a function where many Refs each die on many edges, such as
// early returns. Its long-lived Refs then live until control leaves the blocks that their
// definitions dominate. Adds to `originals` what takes the placeholders for their last uses out.
// Returns whether the function is such a one.
bool share_exits(ir::Function& function, ir::Replacements& originals);

}  // namespace codegen::opt
