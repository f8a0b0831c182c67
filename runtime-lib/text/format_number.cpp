#include "runtime-lib/text/format_number.hpp"

#include <dragonbox/dragonbox.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <iterator>

namespace runtime::text {
namespace {

constexpr auto kDigitPairs = [] {
  std::array<char, 200> pairs{};
  for (int number = 0; number < 100; ++number) {
    pairs[2 * number] = static_cast<char>('0' + number / 10);
    pairs[2 * number + 1] = static_cast<char>('0' + number % 10);
  }
  return pairs;
}();

// Appends significand * 10^exponent.
[[gnu::noinline]] void append_positional(FloatText& text, uint64_t significand, int exponent) {
  const IntegerText significand_text = format_unsigned(significand);
  const std::string_view digits = significand_text.view();
  const ptrdiff_t whole_digits = std::ssize(digits) + exponent;
  if (exponent >= 0) {
    text.append(digits);
    text.append_repeated('0', exponent);
  } else if (whole_digits > 0) {
    text.append({digits.begin(), digits.begin() + whole_digits});
    text.append('.');
    text.append({digits.begin() + whole_digits, digits.end()});
  } else {
    text.append("0.");
    text.append_repeated('0', -whole_digits);
    text.append(digits);
  }
}

template <class Float>
[[gnu::flatten]] FloatText format_float(Float number) {
  FloatText text;
  if (std::isnan(number)) {
    text.append("NaN");
    return text;
  }
  if (std::signbit(number)) text.append('-');
  if (std::isinf(number)) {
    text.append("inf");
  } else if (number == 0) {
    text.append('0');
  } else {
    // Between two equally short and equally near candidates, Rust takes the larger.
    namespace policy = jkj::dragonbox::policy;
    const auto decimal =
        jkj::dragonbox::to_decimal(number, policy::sign::ignore, policy::cache::compact,
                                   policy::binary_to_decimal_rounding::away_from_zero);
    append_positional(text, decimal.significand, decimal.exponent);
  }
  return text;
}

}  // namespace

[[gnu::noinline]] IntegerText::IntegerText(uint64_t magnitude, bool negative) {
  size_t start = kCapacity;
  const auto prepend_pair = [&](uint64_t pair) {
    start -= 2;
    __builtin_memcpy(characters_ + start, &kDigitPairs[2 * pair], 2);
  };
  for (; magnitude >= 100; magnitude /= 100) prepend_pair(magnitude % 100);
  prepend_pair(magnitude);
  if (magnitude < 10) ++start;
  if (negative) characters_[--start] = '-';
  start_ = static_cast<uint8_t>(start);
}

FloatText format_float32(float number) {
  return format_float(number);
}

FloatText format_float64(double number) {
  return format_float(number);
}

}  // namespace runtime::text
