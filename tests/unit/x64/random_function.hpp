#pragma once

#include <cstdint>

#include "codegen/ir/module.hpp"

namespace codegen::x64::testing {

// The bits of a NaN may vary, so a generated function's memory has an area for each type, and
// floats are stored only in those from which no integer is loaded. The integers come first.
inline constexpr int64_t kAreaSize = 256;
inline constexpr size_t kRandomMemorySize = 4 * kAreaSize;

// A terminating module of a few functions that keep many values of all types alive, through loops,
// irreducible jumps, calls and guards. The last is @main(memory: int, seed: int) -> int.
// Each has about ten blocks for each unit of `length`.
ir::Module random_module(uint32_t seed, uint32_t length);

}  // namespace codegen::x64::testing
