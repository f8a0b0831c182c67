// A number is m * 2^e, so its count of millionths is m * 10^6 * 2^e. For a negative e that is one
// rounding shift of 128 bits. Otherwise it is exact, and is doubled up in base 10^9.
#include "runtime-lib/text/format_extended.hpp"

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "runtime-lib/text/extended.hpp"

namespace runtime::text {
namespace {

constexpr int kDecimals = 6;
constexpr uint64_t kMillion = 1'000'000;

class LongDecimal {
 public:
  explicit LongDecimal(__uint128_t number) {
    for (int shift = 128 - kStepBits; shift >= 0; shift -= kStepBits) {
      shift_and_add(kStepBits, static_cast<uint32_t>(number >> shift));
    }
  }

  void shift_left(int bits) {
    for (; bits > 0; bits -= kStepBits) shift_and_add(std::min(bits, kStepBits), 0);
  }

  void write_millionths(ExtendedText& text) const {
    bool has_begun = false;
    int position = size_ * kLimbDigits;
    for (int limb = size_ - 1; limb >= 0; --limb) {
      for (uint32_t unit = kBase / 10; unit != 0; unit /= 10) {
        const uint32_t digit = limbs_[limb] / unit % 10;
        has_begun |= --position == kDecimals || digit != 0;
        if (has_begun) text.append(static_cast<char>('0' + digit));
        if (position == kDecimals) text.append('.');
      }
    }
  }

 private:
  static constexpr int kStepBits = 32;
  static constexpr int kLimbDigits = 9;
  static constexpr uint32_t kBase = 1'000'000'000;

  void shift_and_add(int bits, uint64_t carry) {
    for (int limb = 0; limb < size_ || carry != 0; ++limb) {
      if (limb == size_) limbs_[size_++] = 0;
      carry += uint64_t{limbs_[limb]} << bits;
      limbs_[limb] = carry % kBase;
      carry /= kBase;
    }
  }

  uint32_t limbs_[sizeof(ExtendedText) / kLimbDigits + 1] = {};  // The least first.
  int size_ = 1;
};

__uint128_t shift_right_to_nearest(__uint128_t number, int bits) {
  if (bits >= 128) return 0;
  const __uint128_t half = __uint128_t{1} << (bits - 1);
  const __uint128_t is_odd = number >> bits & 1;
  return (number + half - 1 + is_odd) >> bits;
}

}  // namespace

ExtendedText format_extended(long double number) {
  const Extended parts = Extended::of(number);
  ExtendedText text;
  if (parts.is_negative()) text.append('-');
  if (!parts.is_finite()) {
    text.append(parts.significand << 1 == 0 ? std::string_view("inf") : "nan");
    return text;
  }
  const int scale = parts.exponent() - 63;
  const __uint128_t scaled = __uint128_t{parts.significand} * kMillion;
  LongDecimal millionths(scale < 0 ? shift_right_to_nearest(scaled, -scale) : scaled);
  millionths.shift_left(scale);
  millionths.write_millionths(text);
  return text;
}

}  // namespace runtime::text
