#pragma once

#include <cstdint>

#include "tests/fuzz/generator/sketch.hpp"

namespace fuzz::atto {

// An Atto program, which nearly always ends.
Sketch generate(uint64_t seed);

}  // namespace fuzz::atto
