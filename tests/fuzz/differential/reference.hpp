// Runs a generated program in the interpreter, within this process and within limits.
#pragma once

#include <optional>
#include <string>

#include "aot/driver/outcome.hpp"

namespace fuzz {

// What the interpreter makes of the program. Nothing if that proves nothing: the program read the
// bits of a NaN, or ran, printed or allocated too much.
std::optional<aot::driver::Outcome> interpret_atlas(const std::string& listing);
std::optional<aot::driver::Outcome> interpret_atto(const std::string& bytes);
std::optional<aot::driver::Outcome> interpret_svm(const std::string& listing);

}  // namespace fuzz
