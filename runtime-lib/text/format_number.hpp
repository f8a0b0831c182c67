// Numbers as text, the way Rust's Display writes them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "runtime-lib/text/short_text.hpp"

namespace runtime::text {

// The digits are produced last first, so they lie at the end of the buffer.
class IntegerText {
 public:
  IntegerText(uint64_t magnitude, bool negative);

  std::string_view view() const { return {characters_ + start_, kCapacity - start_}; }
  operator std::string_view() const { return view(); }

 private:
  static constexpr size_t kCapacity = 21;

  char characters_[kCapacity];
  uint8_t start_;
};

// Enough for a sign, "0.", and the 324 decimals of the smallest float64.
using FloatText = ShortText<328>;

inline IntegerText format_unsigned(uint64_t number) {
  return {number, false};
}

inline IntegerText format_signed(int64_t number) {
  const auto bits = static_cast<uint64_t>(number);
  return {number < 0 ? 0 - bits : bits, number < 0};
}

// The shortest digits that read back, padded with zeros and never with an exponent:
// `1`, `-0`, `0.001`, `inf`, `NaN`.
FloatText format_float32(float number);
FloatText format_float64(double number);

}  // namespace runtime::text
