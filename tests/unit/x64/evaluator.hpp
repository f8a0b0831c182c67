#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "codegen/ir/module.hpp"

namespace codegen::x64::testing {

// The bits of a value. Only vectors use the second half.
using Bits = std::array<uint64_t, 2>;

struct Trapped {
  std::vector<Bits> arguments;
};

// Runs a function of the IR directly, on this process's memory, with the external functions of
// LoadedCode. It knows nothing of data and the heap. Throws Trapped.
std::vector<Bits> evaluate(const ir::Module& module, ir::FunctionId function,
                           const std::vector<Bits>& arguments);

}  // namespace codegen::x64::testing
