#include <inttypes.h>
#include <stdio.h>

double report(int8_t a, double b, uint8_t c, float d, int16_t e, double f, uint16_t g, double h,
              int32_t i, double j, uint32_t k, double l, int64_t m, double n, int8_t o, double p,
              float q, const char* r, double s) {
  printf("%d %d %d %d %d %u %" PRId64 " %d %s\n", a, c, e, g, i, k, m, o, r);
  printf("%g %g %g %g %g %g %g %g %g %g\n", b, d, f, h, j, l, n, p, q, s);
  return s + a;
}
