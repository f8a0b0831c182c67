#pragma once

#include "codegen/ir/module.hpp"

namespace codegen::ir {

// Throws std::logic_error at the first broken invariant, with the function's text. Blocks that
// nothing reaches are not looked at.
void check(const Module& module);

}  // namespace codegen::ir
