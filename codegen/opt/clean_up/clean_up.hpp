#pragma once

#include <span>

#include "codegen/opt/pass.hpp"

namespace codegen::opt {

// Whether it is so far beyond any written function that compile time comes first.
bool is_giant(const ir::Function& function);

// The cheap passes that make work for each other, and that tidy up after all others.
std::span<const Pass> clean_up_passes();

// Runs them in turn until they find nothing more, or for a few rounds at most. Values may be
// renumbered even if nothing else changes.
bool clean_up(PassContext& context, ir::Function& function);

}  // namespace codegen::opt
