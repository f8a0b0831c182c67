// Scalars as text, for printing, casts and traps.
#pragma once

#include "runtime-lib/abi.hpp"
#include "runtime-lib/text/format_number.hpp"

namespace runtime {

// The text of any number, in which a char has no quotes.
text::FloatText number_text(Scalar number);

}  // namespace runtime
