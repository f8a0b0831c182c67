#include "aot/driver/outcome.hpp"

#include <catch2/catch.hpp>

namespace aot::driver {
namespace {

std::string difference_of(const Outcome& first, const Outcome& second) {
  const std::optional<Difference> found = first_difference(first, second);
  return found ? found->subject + " | " + found->first + " | " + found->second : "none";
}

TEST_CASE("the first difference in stdout is shown by its line") {
  CHECK(difference_of({"a\nb\n"}, {"a\nb\n"}) == "none");
  CHECK(difference_of({"a\nbc\nd"}, {"a\nbx\ne"}) == R"(stdout, line 2 | "bc\n" | "bx\n")");
  CHECK(difference_of({"a\n"}, {"a\nb"}) == R"(stdout, line 2 | nothing more | "b")");
  CHECK(difference_of({"a"}, {"a\n"}) == R"(stdout, line 1 | "a" | "a\n")");
  CHECK(difference_of({std::string(999, 'x') + "1"}, {std::string(999, 'x') + "2"}).size() < 200);
}

TEST_CASE("traps are compared by phrase and place") {
  const Outcome trapped{"", "trap: invalid cast: 1, in f at line 3\n"};
  CHECK(difference_of(trapped, {"", "trap: invalid cast, in f at line 3\n  backtrace\n"}) ==
        "none");
  CHECK(difference_of(trapped, {"", "trap: invalid cast: 1, in f at line 4\n"}) ==
        "the trap | invalid cast, in f at line 3 | invalid cast, in f at line 4");
  CHECK(difference_of(trapped, {}) == "the trap | invalid cast, in f at line 3 | no trap");
  CHECK(difference_of({"", "trap: stack overflow, in f at line 1\n"},
                      {"", "trap: stack overflow\n"}) == "none");
}

TEST_CASE("the status and the files are compared last") {
  CHECK_THAT(difference_of({}, {.status = {.signal = 11}}), Catch::Contains("by signal 11"));
  const Outcome both{.files = {{"a", "1"}, {"b", "2"}}};
  CHECK(difference_of(both, {.files = {{"b", "2"}}}) == "file a | left it | did not");
  CHECK(difference_of({.files = {{"a", "1"}}}, both) == "file b | did not leave it | did");
  CHECK(difference_of(both, {.files = {{"a", "1"}, {"b", "3"}}}) ==
        R"(file b, line 1 | "2" | "3")");
}

}  // namespace
}  // namespace aot::driver
