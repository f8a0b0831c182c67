// An interpreter of the IR whose heap notices every misuse.
#pragma once

#include <cstdint>
#include <vector>

#include "codegen/ir/module.hpp"

namespace codegen::testing {

enum class Memory : uint8_t { Collected, Counted };

using Output = std::vector<int64_t>;

// Runs the module's last function. An external function outputs its Ints, and all that its Refs
// reach. Throws std::runtime_error at a false Initialize and, where memory is counted, at a use of
// a freed object, a false non-null flag or a leak. Every allocation collects cycles.
Output simulate(const ir::Module& module, Memory memory);

}  // namespace codegen::testing
