#include <catch2/catch.hpp>

#include "aot/support/diagnostics.hpp"
#include "aot/support/source_text.hpp"
#include "aot/support/spelling.hpp"
#include "aot/support/unicode.hpp"

namespace aot::support {
namespace {

using namespace std::string_literals;

std::string decoded(std::string bytes) {
  return std::string(SourceText("f", std::move(bytes)).text());
}

std::string suggestion_for(std::string_view word,
                           Suggestion::Reach reach = Suggestion::Reach::Slip) {
  Suggestion suggestion(word, reach);
  for (const char* name : {"print", "println", "LOAD_VAR", "POP"}) suggestion.consider(name);
  return suggestion.best();
}

TEST_CASE("text is decoded from each Unicode encoding") {
  CHECK(decoded("\xEF\xBB\xBFxy") == "xy");
  CHECK(decoded("\xFF\xFEx\0\xAC\x20"s) == "x€");
  CHECK(decoded("\xFE\xFF\0x\xD8\x3D\xDE\0"s) == "x😀");
  CHECK(decoded("x\0y\0"s) == "xy");
  CHECK(decoded("\0x\0y"s) == "xy");
  CHECK(decoded("\xFF\xFE\0\0x\0\0\0"s) == "x");
  CHECK(decoded("\0\0\0x\0\0\0y"s) == "xy");
  CHECK(decoded("x\ry\r") == "x\ny\n");
  CHECK(decoded("x\ry\r\n\xE9") == "x\ry\r\n\xE9");
}

TEST_CASE("broken UTF-16 is named") {
  CHECK_THROWS_WITH(decoded("\xFF\xFEx\0y"s), Catch::Contains("UTF-16, but ends in the middle"));
  CHECK_THROWS_WITH(decoded("\xFF\xFE\n\0\0\xD8x\0"s), Catch::StartsWith("f:2: error: "));
}

TEST_CASE("the caret lines up under tabs and wide encodings") {
  const SourceText source("f", "first\r\n\té bad rest\r\n");
  CHECK(Error(source.locate({11, 3}), "wrong").what() ==
        "f:2:4: error: wrong\n\té bad rest\n\t  ^~~\n"s);
}

TEST_CASE("a long line is shown only around the place") {
  const SourceText source("f", std::string(5000, 'a') + '!' + std::string(5000, 'b'));
  const Location location = source.locate({5000, 1});
  CHECK(location.column == 5001);
  CHECK(location.excerpt.size() < 250);
  CHECK(location.excerpt.find('!') == location.marker.find('^'));
}

TEST_CASE("nothing from the input reaches the terminal as a control sequence") {
  const SourceText source("f\033[0m", "\033[2J\xFF");
  CHECK(Error(source.locate({4, 1}), "a\nb").what() ==
        "f\\u{1B}[0m:1:5: error: a\\nb\n\\u{1B}[2J\\xFF\n         ^~~~\n"s);
}

TEST_CASE("errors come in the order of their lines, each with its notes") {
  Diagnostics diagnostics;
  CHECK_NOTHROW(diagnostics.throw_if_any());
  diagnostics.error({"f", 9}, "late");
  diagnostics.note({"f", 1}, "because");
  diagnostics.error({"f", 2}, "early");
  CHECK_THROWS_WITH(diagnostics.throw_if_any(),
                    "f:2: error: early\nf:9: error: late\nf:1: note: because\n");
}

TEST_CASE("a flood of errors is cut off") {
  Diagnostics diagnostics;
  for (unsigned count = 0; count < Diagnostics::kMaxErrors; ++count) diagnostics.error({}, "again");
  CHECK_THROWS_WITH(diagnostics.error({}, "again"), Catch::EndsWith("stopping after 20 errors\n"));
}

TEST_CASE("colour and the program's name appear only on request") {
  const Error error("no place");
  CHECK(render(error.diagnostics(), "tool") == "tool: error: no place\n");
  CHECK_THAT(render(error.diagnostics(), "tool", true), Catch::Contains("\033[1;31merror: "));
}

TEST_CASE("a misspelt word gets the nearest name") {
  CHECK(suggestion_for("prinltn") == "println");
  CHECK(suggestion_for("printn") == "println");
  CHECK(suggestion_for("pint") == "print");
  CHECK(suggestion_for("loadvar") == "LOAD_VAR");
  CHECK(suggestion_for("write_line").empty());
  CHECK(suggestion_for("write_line", Suggestion::Reach::Any) == "println");
}

TEST_CASE("overlong forms and surrogates are not UTF-8") {
  CHECK(find_invalid_utf8("aé€😀") == std::string_view::npos);
  CHECK(find_invalid_utf8("a\xC0\x80") == 1);
  CHECK(find_invalid_utf8("ab\xED\xA0\x80") == 2);
  CHECK(find_invalid_utf8("\xE2\x82") == 0);
}

}  // namespace
}  // namespace aot::support
