// Seconds since 1970 as a date and time in UTC, by the proleptic Gregorian calendar.
#pragma once

#include <cstdint>
#include <string_view>

#include "runtime-lib/text/short_text.hpp"

namespace runtime::text {

inline constexpr std::string_view kIsoTimeFormat = "%Y-%m-%dT%H:%M:%SZ";

// Enough for a year, which has at most twelve digits and a sign.
using TimePiece = ShortText<16>;

// Removes a directive, or else one byte, from the start of a format that is not empty, and
// returns what it stands for.
TimePiece take_time_piece(int64_t seconds, std::string_view& format);

// Passes the text to `write` as a series of string_views. The directives are `[year] [month] [day]
// [hour] [minute] [second]`, `%Y %m %d %H %M %S`, and `[[` for a bracket; the rest is copied.
template <class Write>
void format_time(int64_t seconds, std::string_view format, Write&& write) {
  while (!format.empty()) write(take_time_piece(seconds, format).view());
}

}  // namespace runtime::text
