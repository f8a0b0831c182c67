// The extern `random`: a small generator, seeded by the system when it is first used.
#include <sys/random.h>

#include <cstdint>

#include "runtime-lib/abi.hpp"
#include "runtime-lib/core/system.hpp"
#include "runtime-lib/core/trap.hpp"

namespace runtime {
namespace {

uint64_t make_seed() {
  uint64_t seed = __builtin_ia32_rdtsc();  // This stays if the system has no randomness to give.
  system_call(SYS_getrandom, &seed, sizeof seed, GRND_NONBLOCK);
  return seed;
}

// SplitMix64.
uint64_t random_bits() {
  static uint64_t state = make_seed();
  uint64_t bits = state += 0x9E37'79B9'7F4A'7C15;
  bits = (bits ^ bits >> 30) * 0xBF58'476D'1CE4'E5B9;
  bits = (bits ^ bits >> 27) * 0x94D0'49BB'1331'11EB;
  return bits ^ bits >> 31;
}

// Lemire's method: the high half of a product, rejecting the few low halves that would bias it.
uint64_t random_below(uint64_t bound) {
  for (;;) {
    const __uint128_t product = __uint128_t{random_bits()} * bound;
    const auto low = static_cast<uint64_t>(product);
    if (low >= bound || low >= (0 - bound) % bound) return static_cast<uint64_t>(product >> 64);
  }
}

}  // namespace

int64_t atlas_random(int64_t low, int64_t high) {
  if (low >= high) trap(Trap::EmptyRange, low, "..", high);
  const auto start = static_cast<uint64_t>(low);
  return static_cast<int64_t>(start + random_below(static_cast<uint64_t>(high) - start));
}

}  // namespace runtime
