// Atlas77's own VM calls glibc, whose sine is nearly always correctly rounded, so ours works in
// extended precision and rounds once. (musl's double functions miss on 3% of arguments.)
//
// The argument is split into a whole number of steps around the circle, whose sine and cosine are
// in a table, and a small rest: sin(a + r) = sin a + r cos a + sin a (cos r - 1) + cos a (sin r -
// r). The last two terms are tiny, so short series in double are enough for them. musl's extended
// functions, which are several times slower, take the arguments that this split would blur.
#include "runtime-lib/math/trigonometry.hpp"

#include <array>
#include <cmath>
#include <cstdint>

#include "runtime-lib/math/musl.hpp"

namespace runtime::math {
namespace {

constexpr int kStepsPerTurn = 256;
constexpr int kQuarterTurn = kStepsPerTurn / 4;
// One step is pi / 128. The first part is short, so that its multiples are exact.
constexpr long double kStepHigh = 0x3.243F6A888p-7L;
constexpr long double kStepLow = 0x5.A308D313198A2E037p-47L;
constexpr auto kStepsPerRadian = static_cast<double>(1 / (kStepHigh + kStepLow));
constexpr double kLargestArgument = 0x1p18;
constexpr double kSmallestRest = 0x1p-20;

constexpr long double sine_by_series(int steps) {
  const __float128 angle = steps * (__float128{kStepHigh} + kStepLow);
  __float128 sum = 0;
  __float128 term = angle;
  for (int power = 1; power < 40; power += 2) {
    sum += term;
    term *= -angle * angle / ((power + 1) * (power + 2));
  }
  return static_cast<long double>(sum);
}

constexpr auto kSines = [] {
  std::array<long double, kStepsPerTurn> sines{};
  for (int steps = 1; steps < kStepsPerTurn / 2; ++steps) {
    sines[steps] = sine_by_series(steps);
    sines[kStepsPerTurn - steps] = -sines[steps];
  }
  return sines;
}();

// The sine of x plus `phase` steps.
template <long double (*kFallback)(long double)>
double shifted_sine(double x, int phase) {
  if (!(std::fabs(x) < kLargestArgument)) return static_cast<double>(kFallback(x));
  const auto steps = static_cast<int32_t>(x * kStepsPerRadian + std::copysign(0.5, x));
  const long double rest = (x - steps * kStepHigh) - steps * kStepLow;
  const auto r = static_cast<double>(rest);
  if (std::fabs(r) < kSmallestRest) return static_cast<double>(kFallback(x));

  const double r2 = r * r;
  const double cos_less_one = r2 * (-1.0 / 2 + r2 * (1.0 / 24 - r2 * (1.0 / 720)));
  const double sin_less_r = r * r2 * (-1.0 / 6 + r2 * (1.0 / 120 - r2 * (1.0 / 5040)));
  const long double sin_a = kSines[(steps + phase) & (kStepsPerTurn - 1)];
  const long double cos_a = kSines[(steps + phase + kQuarterTurn) & (kStepsPerTurn - 1)];
  return static_cast<double>(sin_a + (cos_a * (rest + sin_less_r) + sin_a * cos_less_one));
}

}  // namespace

double sine(double x) {
  return shifted_sine<atlas_musl_sinl>(x, 0);
}

double cosine(double x) {
  return shifted_sine<atlas_musl_cosl>(x, kQuarterTurn);
}

}  // namespace runtime::math
