#pragma once

#include <cstdint>

namespace runtime::text {

// The parts of an x87 number.
struct Extended {
  static constexpr uint16_t kSignBit = 0x8000;
  static constexpr int kExponentMask = 0x7FFF;
  static constexpr int kBias = 16383;

  uint64_t significand;
  uint16_t sign_and_exponent;

  static Extended of(long double number) {
    Extended parts{};
    const auto* bytes = reinterpret_cast<const char*>(&number);
    __builtin_memcpy(&parts.significand, bytes, sizeof significand);
    __builtin_memcpy(&parts.sign_and_exponent, bytes + sizeof significand, sizeof(uint16_t));
    return parts;
  }
  long double number() const {
    long double result = 0;
    auto* bytes = reinterpret_cast<char*>(&result);
    __builtin_memcpy(bytes, &significand, sizeof significand);
    __builtin_memcpy(bytes + sizeof significand, &sign_and_exponent, sizeof sign_and_exponent);
    return result;
  }

  bool is_negative() const { return (sign_and_exponent & kSignBit) != 0; }
  bool is_finite() const { return (sign_and_exponent & kExponentMask) != kExponentMask; }
  // The power of two that the significand's top bit stands for.
  int exponent() const { return (sign_and_exponent & kExponentMask) - kBias; }
};

}  // namespace runtime::text
