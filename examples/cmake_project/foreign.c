#include <stdint.h>

int64_t count_bits(uint64_t word) { return __builtin_popcountll(word); }
