#include <catch2/catch.hpp>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "runtime-lib/text/format_time.hpp"
#include "runtime-lib/text/trap_text.hpp"
#include "runtime-lib/text/unicode.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace runtime::text {
namespace {

std::u32string mapped(std::u32string_view text, CaseMapping (*map)(std::u32string_view, size_t)) {
  std::u32string result;
  for (size_t i = 0; i < text.size(); ++i) result += map(text, i).view();
  return result;
}

std::string escaped(std::string_view text) {
  std::string result;
  escape_for_line(text, [&](std::string_view piece) { result += piece; });
  return result;
}

std::string time_text(int64_t seconds, std::string_view format = kIsoTimeFormat) {
  std::string result;
  format_time(seconds, format, [&](std::string_view piece) { result += piece; });
  return result;
}

TEST_CASE("UTF-8 reads back at the edges of each size") {
  const char32_t code_point =
      GENERATE(0, 0x7F, 0x80, 0x7FF, 0x800, 0xD7FF, 0xE000, 0xFFFF, 0x10000, 0x10FFFF);
  const auto encoded = encode_utf8(code_point);
  std::string_view bytes = encoded;
  CHECK(bytes.size() == utf8_size(code_point));
  CHECK(take_code_point(bytes) == code_point);
  CHECK(bytes.empty());
}

TEST_CASE("invalid UTF-8 is refused") {
  CHECK(count_code_points("aß€😀") == 4U);
  CHECK(encode_utf8(0xD800).view() == "\uFFFD");
  CHECK_FALSE(count_code_points(GENERATE("\x80", "\xC0\x80", "\xE0\x9F\xBF", "\xED\xA0\x80",
                                         "\xF4\x90\x80\x80", "\xE2\x82", "\xC3z", "\xFF")));
}

TEST_CASE("case mapping is full, and knows a final sigma") {
  CHECK((mapped(U"straße ﬃ ǆ ÿ āĂă 𐐨", upper_case_at) == U"STRASSE FFI Ǆ Ÿ ĀĂĂ 𐐀"));
  CHECK((mapped(U"İ ĀāĂ ẞ", lower_case_at) == U"i\u0307 āāă ß"));
  CHECK((mapped(U"ΟΔΟΣ ΣΑΣ. Σ ΑΣ'Α Α'Σ", lower_case_at) == U"οδος σας. σ ασ'α α'ς"));
}

TEST_CASE("white space is Unicode's") {
  CHECK((trim<char32_t>(U"\u3000\u0085\t a b\u00A0\u2029") == U"a b"));
  CHECK((trim<char32_t>(U"\u200Ba\u001F") == U"\u200Ba\u001F"));
  for (char32_t code_point = 0; is_ascii(code_point); ++code_point) {
    CHECK(is_white_space(static_cast<char>(code_point)) == is_white_space(code_point));
  }
}

TEST_CASE("a trap's text stays on one line") {
  CHECK(escaped("a\n\r\t\x1b é\u2028\xFF") == R"(a\n\r\t\u{1b} é\u{2028}\xff)");
  CHECK(phrase_of(Trap::InputOutput) == "i/o error");
}

TEST_CASE("times follow the Gregorian calendar") {
  CHECK(time_text(0) == "1970-01-01T00:00:00Z");
  CHECK(time_text(-1) == "1969-12-31T23:59:59Z");
  CHECK(time_text(951'782'400) == "2000-02-29T00:00:00Z");
  CHECK(time_text(1'709'251'199) == "2024-02-29T23:59:59Z");
  CHECK(time_text(4'107'542'400) == "2100-03-01T00:00:00Z");
  CHECK(time_text(-62'167'219'201) == "-0001-12-31T23:59:59Z");
  CHECK(time_text(INT64_MAX) == "292277026596-12-04T15:30:07Z");
  CHECK(time_text(INT64_MIN) == "-292277022657-01-27T08:29:52Z");
  CHECK(time_text(3723, "[day].[month].[year] [hour]h[minute]'[second] [[é] [x] %q%") ==
        "01.01.1970 01h02'03 [é] [x] %q%");
}

}  // namespace
}  // namespace runtime::text
