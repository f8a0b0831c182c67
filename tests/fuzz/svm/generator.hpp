#pragma once

#include <cstdint>

#include "tests/fuzz/generator/sketch.hpp"

namespace fuzz::svm {

// SVM text that ends, or traps, and never looks at the bits of a NaN that it has computed.
Sketch generate(uint64_t seed);

}  // namespace fuzz::svm
