#pragma once

#include <bit>
#include <cstdint>
#include <initializer_list>

#include "runtime-lib/abi.hpp"

namespace aot::atlas {

using runtime::Kind;

class KindSet {
 public:
  struct Iterator {
    uint32_t remaining;
    constexpr Kind operator*() const { return static_cast<Kind>(std::countr_zero(remaining)); }
    constexpr void operator++() { remaining &= remaining - 1; }
    constexpr bool operator==(const Iterator&) const = default;
  };

  constexpr KindSet() = default;
  constexpr KindSet(Kind kind) : bits_(1U << static_cast<unsigned>(kind)) {}
  constexpr KindSet(std::initializer_list<Kind> kinds) {
    for (const Kind kind : kinds) *this |= kind;
  }
  static constexpr KindSet all() { return from_bits((1U << runtime::kKindCount) - 1); }

  constexpr bool empty() const { return bits_ == 0; }
  constexpr int size() const { return std::popcount(bits_); }
  constexpr bool contains(Kind kind) const { return has_any(kind); }
  constexpr bool has_any(KindSet other) const { return (bits_ & other.bits_) != 0; }
  constexpr bool within(KindSet other) const { return (bits_ & ~other.bits_) == 0; }
  constexpr Kind first() const { return *begin(); }
  constexpr Iterator begin() const { return {bits_}; }
  constexpr Iterator end() const { return {0}; }

  constexpr KindSet& operator|=(KindSet other) { return *this = *this | other; }
  constexpr KindSet operator|(KindSet other) const { return from_bits(bits_ | other.bits_); }
  constexpr KindSet operator&(KindSet other) const { return from_bits(bits_ & other.bits_); }
  constexpr KindSet operator-(KindSet other) const { return from_bits(bits_ & ~other.bits_); }
  constexpr bool operator==(const KindSet&) const = default;

 private:
  static constexpr KindSet from_bits(uint32_t bits) {
    KindSet set;
    set.bits_ = bits;
    return set;
  }

  uint32_t bits_ = 0;
};

}  // namespace aot::atlas
