// Values as the details of a trap.
#pragma once

#include "runtime-lib/abi.hpp"
#include "runtime-lib/core/trap.hpp"

namespace runtime {

// In quotes, and cut short if it is very long.
[[gnu::cold]] void report(String* text);
// Its kind, and the value too for a number or string.
[[gnu::cold]] void report(Value value);
[[gnu::cold]] void report(Kind kind);

}  // namespace runtime
