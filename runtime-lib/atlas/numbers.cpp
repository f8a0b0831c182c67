// The externs and instructions on floats that compiled code does not work out itself.
#include <cmath>
#include <cstdint>

#include "runtime-lib/abi.hpp"
#include "runtime-lib/math/musl.hpp"
#include "runtime-lib/math/trigonometry.hpp"

namespace runtime {

double atlas_sin(double x) {
  return math::sine(x);
}

double atlas_cos(double x) {
  return math::cosine(x);
}

double atlas_fmod(double dividend, double divisor) {
  return atlas_musl_fmod(dividend, divisor);
}

int64_t atlas_round(double x) {
  if (std::isnan(x)) return 0;
  if (x >= 0x1p63) return INT64_MAX;
  if (x <= -0x1p63) return INT64_MIN;
  const auto whole = static_cast<int64_t>(x);
  const double fraction = x - static_cast<double>(whole);
  return whole + int64_t{fraction >= 0.5} - int64_t{fraction <= -0.5};
}

}  // namespace runtime
