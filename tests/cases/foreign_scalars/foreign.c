#include <stdbool.h>
#include <stdint.h>

#define NEXT(name, type) \
  type next_##name(type value) { return (type)(value + 1u); }

NEXT(int8, int8_t)
NEXT(int16, int16_t)
NEXT(int32, int32_t)
NEXT(int64, int64_t)
NEXT(uint8, uint8_t)
NEXT(uint16, uint16_t)
NEXT(uint32, uint32_t)
NEXT(uint64, uint64_t)
NEXT(float32, float)
NEXT(float64, double)
NEXT(char, uint32_t)

int32_t bool_as_int(bool value) { return value; }

/* The listing declares these with narrower results, which the caller must cut. */
uint64_t wide_as_bool(uint64_t value) { return value; }
uint64_t wide_as_int8(uint64_t value) { return value; }
