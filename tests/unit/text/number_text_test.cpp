#include <bit>
#include <catch2/catch.hpp>
#include <cmath>
#include <cstdint>
#include <limits>
#include <random>
#include <string>

#include "runtime-lib/text/format_number.hpp"
#include "runtime-lib/text/parse.hpp"

namespace runtime::text {
namespace {

std::string printed(double number) {
  return std::string(format_float64(number).view());
}

TEST_CASE("integers print in decimal") {
  for (uint64_t power = 1; power < UINT64_MAX / 10; power *= 10) {
    CHECK(format_unsigned(power).view() == std::to_string(power));
    CHECK(format_unsigned(power - 1).view() == std::to_string(power - 1));
  }
  CHECK(format_unsigned(UINT64_MAX).view() == "18446744073709551615");
  CHECK(format_signed(INT64_MIN).view() == "-9223372036854775808");
  CHECK(format_signed(-7).view() == "-7");
}

TEST_CASE("floats print their shortest digits without an exponent") {
  CHECK(printed(1) == "1");
  CHECK(printed(-0.0) == "-0");
  CHECK(printed(0.1 + 0.2) == "0.30000000000000004");
  CHECK(printed(-12.5) == "-12.5");
  CHECK(printed(1e23) == "1" + std::string(23, '0'));
  CHECK(printed(-5e-324) == "-0." + std::string(323, '0') + "5");
  CHECK(printed(-std::numeric_limits<double>::max()).size() == 310);
  CHECK(printed(-std::numeric_limits<double>::infinity()) == "-inf");
  CHECK(printed(-std::numeric_limits<double>::quiet_NaN()) == "NaN");
  CHECK(format_float32(0.1F).view() == "0.1");
  CHECK(format_float32(16777216.0F).view() == "16777216");
}

TEST_CASE("a tie between two shortest forms goes to the larger") {
  CHECK(printed(0x1p-25) == "0.000000029802322387695313");
  CHECK(printed(0x1p50 + 0.25) == "1125899906842624.3");
}

TEST_CASE("printed floats read back") {
  std::mt19937_64 random(1);
  for (int i = 0; i < 2000; ++i) {
    const uint64_t bits = random();
    const auto wide = std::bit_cast<double>(bits);
    const auto narrow = std::bit_cast<float>(static_cast<uint32_t>(bits));
    if (!std::isnan(wide)) REQUIRE(parse_float64(format_float64(wide)) == wide);
    if (!std::isnan(narrow)) REQUIRE(parse_float32(format_float32(narrow)) == narrow);
  }
}

TEST_CASE("integers parse within their width") {
  CHECK(parse_signed("+5") == 5);
  CHECK(parse_signed("-0") == 0);
  CHECK(parse_signed("-9223372036854775808") == INT64_MIN);
  CHECK(parse_signed("-128", 8) == -128);
  CHECK(parse_unsigned("000000000000000000000255", 8) == 255U);
  CHECK(parse_unsigned("18446744073709551615") == UINT64_MAX);
  CHECK_FALSE(parse_signed("128", 8));
  CHECK_FALSE(parse_signed("-129", 8));
  CHECK_FALSE(parse_unsigned("18446744073709551616"));
  CHECK_FALSE(parse_unsigned("-0"));
  CHECK_FALSE(parse_signed(GENERATE("", "+", "-", "+-1", " 1", "1 ", "1.0", "0x1", "1_0")));
}

TEST_CASE("floats and bools parse strictly") {
  CHECK(parse_float64("+.5") == 0.5);
  CHECK(parse_float64("5.") == 5.0);
  CHECK(parse_float64("1E-2") == 0.01);
  CHECK(parse_float64("1e-999") == 0.0);
  CHECK(parse_float64("-1e999") == -std::numeric_limits<double>::infinity());
  CHECK(parse_float32("InFiNiTy") == std::numeric_limits<float>::infinity());
  CHECK(std::isnan(parse_float64("nan").value()));
  // Rounding to float64 first would land on the tie, and then go down.
  CHECK(parse_float32("16777217.0000000001") == 16777218.0F);
  CHECK(parse_bool("TRUE") == true);
  CHECK(parse_bool("False") == false);
  CHECK_FALSE(parse_bool("1").has_value());
  CHECK_FALSE(parse_float64(
      GENERATE("", ".", "+", "--1", "+-1", "-+1", "1e", "e1", " 1", "nan(1)", "infinit", "0x1")));
}

}  // namespace
}  // namespace runtime::text
