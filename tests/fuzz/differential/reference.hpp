#pragma once

#include <optional>

#include "aot/atlas/program.hpp"
#include "aot/driver/outcome.hpp"

namespace fuzz {

// What the interpreter makes of the program. Nothing if that proves nothing: the program read the
// bits of a NaN, or ran, printed or allocated too much.
std::optional<aot::driver::Outcome> interpret(aot::atlas::Program program);

}  // namespace fuzz
