#include "runtime-lib/text/format_time.hpp"

#include <algorithm>
#include <iterator>

#include "runtime-lib/text/format_number.hpp"

namespace runtime::text {
namespace {

struct CivilTime {
  int64_t year, month, day, hour, minute, second;
};

struct TimeDirective {
  std::string_view spellings[2];
  int64_t CivilTime::*field;
  int width;
};

constexpr TimeDirective kTimeDirectives[] = {
    {{"[year]", "%Y"}, &CivilTime::year, 4},     {{"[month]", "%m"}, &CivilTime::month, 2},
    {{"[day]", "%d"}, &CivilTime::day, 2},       {{"[hour]", "%H"}, &CivilTime::hour, 2},
    {{"[minute]", "%M"}, &CivilTime::minute, 2}, {{"[second]", "%S"}, &CivilTime::second, 2},
};

// Removes from `amount` all the whole periods, rounding down, and returns their number.
int64_t take_periods(int64_t& amount, int64_t period) {
  const int64_t remainder = amount % period;
  const int64_t count = amount / period - (remainder < 0 ? 1 : 0);
  amount = remainder < 0 ? remainder + period : remainder;
  return count;
}

// Likewise, where the last of `count` periods is a leap day longer than the others.
int64_t take_periods_of(int64_t count, int64_t& days, int64_t period) {
  const int64_t taken = std::min(days / period, count - 1);
  days -= taken * period;
  return taken;
}

// Counts from 1 March 2000, so that leap days come last in a year and in each cycle of years.
CivilTime civil_time(int64_t seconds) {
  constexpr int64_t kSecondsInDay = 86'400;
  constexpr int64_t kDaysInYear = 365;
  constexpr int64_t kDaysIn4Years = 4 * kDaysInYear + 1;
  constexpr int64_t kDaysIn100Years = 25 * kDaysIn4Years - 1;
  constexpr int64_t kDaysIn400Years = 4 * kDaysIn100Years + 1;
  constexpr int64_t kDaysUntilMarch2000 = 11'017;
  constexpr int64_t kMonthLengthsFromMarch[] = {31, 30, 31, 30, 31, 31, 30, 31, 30, 31, 31, 29};

  int64_t days = take_periods(seconds, kSecondsInDay) - kDaysUntilMarch2000;
  int64_t year = 2000 + 400 * take_periods(days, kDaysIn400Years);
  year += 100 * take_periods_of(4, days, kDaysIn100Years);
  year += 4 * take_periods(days, kDaysIn4Years);
  year += take_periods_of(4, days, kDaysInYear);
  int64_t month = 0;
  while (days >= kMonthLengthsFromMarch[month]) days -= kMonthLengthsFromMarch[month++];
  return {.year = month >= 10 ? year + 1 : year,
          .month = (month + 2) % 12 + 1,
          .day = days + 1,
          .hour = seconds / 3600,
          .minute = seconds / 60 % 60,
          .second = seconds % 60};
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

}  // namespace

TimePiece take_time_piece(int64_t seconds, std::string_view& format) {
  TimePiece piece;
  for (const auto& [spellings, field, width] : kTimeDirectives) {
    if (!take_prefix(format, spellings[0]) && !take_prefix(format, spellings[1])) continue;
    const int64_t number = civil_time(seconds).*field;
    const IntegerText digits = format_signed(number < 0 ? -number : number);
    if (number < 0) piece.append('-');
    piece.append_repeated('0', width - std::ssize(digits.view()));
    piece.append(digits);
    return piece;
  }
  piece.append(format.front());
  if (!take_prefix(format, "[[")) format.remove_prefix(1);
  return piece;
}

}  // namespace runtime::text
