// Atto's numbers as text.
#pragma once

#include "runtime-lib/text/short_text.hpp"

namespace runtime::text {

// Enough for a sign, the 4933 digits of the largest number, a point and the decimals.
using ExtendedText = ShortText<4944>;

// As C's `%Lf`: every integer digit, and six decimals with ties to even.
ExtendedText format_extended(long double number);

}  // namespace runtime::text
