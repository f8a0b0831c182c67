#pragma once

#include <cstdint>

#include "codegen/ir/module.hpp"

namespace codegen::x64::testing {

// How many bytes a generated function's memory needs.
inline constexpr size_t kRandomMemorySize = 1024;

// A terminating module of a few functions that keep many values of all types alive, through loops,
// irreducible jumps, calls and guards. The last is @main(memory: int, seed: int) -> int.
// Each has about ten blocks for each unit of `length`.
ir::Module random_module(uint32_t seed, uint32_t length);

}  // namespace codegen::x64::testing
