#pragma once

#include <string>

#include "aot/interpreter/atlas/value.hpp"
#include "aot/interpreter/console.hpp"

namespace aot::interpreter::atlas {

// A char comes without quotes.
std::string scalar_text(const Value& scalar);

// What `print` writes.
void print(const Value& value, Console& console);

// A few words for a trace, however large the value is.
std::string summary(const Value& value);

// Its kind, and the value too for a number or string, in the words of an executable's trap.
std::string trap_details(const Value& value);

}  // namespace aot::interpreter::atlas
