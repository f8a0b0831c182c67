#pragma once

#include "codegen/opt/analysis/known_bits.hpp"

namespace codegen::opt {

// The known bits of every value. Nothing is known of those in blocks that can never run.
KnownBitsTable propagate_bits(const ir::Function& function);

}  // namespace codegen::opt
