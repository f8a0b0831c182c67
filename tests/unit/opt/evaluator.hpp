#pragma once

#include <cstdint>
#include <vector>

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// Runs a function on the bits of its arguments, for modules without objects or vectors.
// Gives what an observer sees: the id and arguments of each external call, and then the results,
// unless a call never returned. Throws at undefined behaviour.
std::vector<int64_t> evaluate(const ir::Module& module, ir::FunctionId function,
                              const std::vector<int64_t>& arguments);

}  // namespace codegen::opt
