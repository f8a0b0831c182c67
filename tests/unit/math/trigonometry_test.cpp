#include "runtime-lib/math/trigonometry.hpp"

#include <catch2/catch.hpp>
#include <cmath>
#include <limits>
#include <random>

namespace runtime::math {
namespace {

TEST_CASE("sine and cosine are nearly always correctly rounded") {
  const double range = GENERATE(0.05, 7.0, 1e3, 2e5, 1e12);
  std::mt19937_64 random(2);
  std::uniform_real_distribution<double> arguments(-range, range);
  int misses = 0;
  const auto compare = [&](double ours, long double exact) {
    const auto rounded = static_cast<double>(exact);
    if (ours == rounded) return;
    ++misses;
    REQUIRE(std::nextafter(ours, rounded) == rounded);
  };
  for (int i = 0; i < 5000; ++i) {
    const double x = arguments(random);
    compare(sine(x), std::sin(static_cast<long double>(x)));
    compare(cosine(x), std::cos(static_cast<long double>(x)));
  }
  CHECK(misses <= 20);
}

TEST_CASE("sine and cosine at special arguments") {
  CHECK((sine(-0.0) == 0 && std::signbit(sine(-0.0))));
  CHECK(cosine(0) == 1);
  CHECK(sine(3.141592653589793) == 1.2246467991473532e-16);
  CHECK(cosine(1.5707963267948966) == 6.123233995736766e-17);
  CHECK(sine(1e22) == -0.8522008497671888);
  CHECK(std::isnan(sine(std::numeric_limits<double>::infinity())));
}

}  // namespace
}  // namespace runtime::math
