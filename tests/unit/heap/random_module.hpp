// Random IR for the passes that work on objects and counts.
#pragma once

#include <cstdint>

#include "codegen/ir/module.hpp"

namespace codegen::testing {

// A module that builds, links, walks and drops small objects along arbitrary control flow, and
// always ends. Its last function takes no arguments.
ir::Module random_module(uint32_t seed);

}  // namespace codegen::testing
