#pragma once

#include <string>

#include "aot/interpreter/atlas/value.hpp"
#include "aot/interpreter/console.hpp"

namespace aot::interpreter::atlas {

// A char comes without quotes.
std::string scalar_text(const Value& scalar);

// What `print` writes.
void print(const Value& value, Console& console);

// A few words for a trap or a trace, however large the value is.
std::string summary(const Value& value);

}  // namespace aot::interpreter::atlas
