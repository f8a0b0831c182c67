#include "runtime-lib/text/parse.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <system_error>

#include "runtime-lib/text/unicode.hpp"

namespace runtime::text {
namespace {

bool take_sign(std::string_view& text, char sign) {
  if (text.empty() || text.front() != sign) return false;
  text.remove_prefix(1);
  return true;
}

// Removes one sign of either kind, and tells whether it was a minus.
bool take_minus(std::string_view& text) {
  return !take_sign(text, '+') && take_sign(text, '-');
}

std::optional<uint64_t> parse_digits(std::string_view digits, uint64_t limit) {
  if (digits.empty()) return std::nullopt;
  uint64_t number = 0;
  for (const char digit : digits) {
    if (digit < '0' || digit > '9' || __builtin_mul_overflow(number, 10, &number) ||
        __builtin_add_overflow(number, digit - '0', &number)) {
      return std::nullopt;
    }
  }
  if (number > limit) return std::nullopt;
  return number;
}

template <class Float>
std::optional<Float> parse_float(std::string_view text) {
  const bool negative = take_minus(text);
  // fast_float would accept a second sign, and C's `nan(...)`.
  if (text.empty() || text.front() == '-' || text.back() == ')') return std::nullopt;
  Float magnitude = 0;
  const char* end = text.data() + text.size();
  const auto result = fast_float::from_chars(text.data(), end, magnitude);
  if (result.ec == std::errc::invalid_argument || result.ptr != end) return std::nullopt;
  return negative ? -magnitude : magnitude;
}

bool spells(std::string_view text, std::string_view lower_case_word) {
  return std::ranges::equal(text, lower_case_word, {}, ascii_to_lower);
}

}  // namespace

std::optional<int64_t> parse_signed(std::string_view text, unsigned width) {
  const bool negative = take_minus(text);
  const uint64_t minimum_magnitude = uint64_t{1} << (width - 1);
  const auto magnitude = parse_digits(text, negative ? minimum_magnitude : minimum_magnitude - 1);
  if (!magnitude) return std::nullopt;
  return static_cast<int64_t>(negative ? 0 - *magnitude : *magnitude);
}

std::optional<uint64_t> parse_unsigned(std::string_view text, unsigned width) {
  take_sign(text, '+');
  return parse_digits(text, UINT64_MAX >> (64 - width));
}

std::optional<float> parse_float32(std::string_view text) {
  return parse_float<float>(text);
}

std::optional<double> parse_float64(std::string_view text) {
  return parse_float<double>(text);
}

std::optional<bool> parse_bool(std::string_view text) {
  if (spells(text, "true")) return true;
  if (spells(text, "false")) return false;
  return std::nullopt;
}

}  // namespace runtime::text
