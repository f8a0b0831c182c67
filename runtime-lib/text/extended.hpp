// The parts of an x87 number, which is what `long double` is here.
#pragma once

#include <cstdint>

namespace runtime::text {

struct Extended {
  static constexpr uint16_t kSignBit = 0x8000;
  static constexpr int kExponentMask = 0x7FFF;
  static constexpr int kBias = 16383;

  uint64_t significand;
  uint16_t sign_and_exponent;

  // Copying the bytes instead makes GCC access them at other widths, which stalls the processor.
  static Extended of(long double number) {
    Extended parts;
    asm("fstpt %0" : "=m"(parts) : "t"(number) : "st");
    return parts;
  }
  long double number() const {
    long double result;
    asm("fldt %1" : "=t"(result) : "m"(*this));
    return result;
  }

  bool is_negative() const { return (sign_and_exponent & kSignBit) != 0; }
  bool is_finite() const { return (sign_and_exponent & kExponentMask) != kExponentMask; }
  // The power of two that the significand's top bit stands for.
  int exponent() const { return (sign_and_exponent & kExponentMask) - kBias; }
};

}  // namespace runtime::text
