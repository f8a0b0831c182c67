#pragma once

#include <vector>

#include "aot/atlas/inference/initialisation/program_facts.hpp"

namespace aot::atlas {

// The arrays that this function makes, and writes all of before any element can be read.
std::vector<ValueId> find_filled_arrays(const ProgramFacts& facts, const FunctionGraph& function);

}  // namespace aot::atlas
