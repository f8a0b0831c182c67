#include "aot/driver/process.hpp"

#include <catch2/catch.hpp>
#include <csignal>

namespace aot::driver {
namespace {

TEST_CASE("a command is shown as a shell would take it") {
  CHECK(as_typed({"ld", "-o", "a b", "it's", "", "$x"}) == R"(ld -o 'a b' 'it'\''s' '' '$x')");
}

TEST_CASE("a command's status, its signal and a failure to start are told apart") {
  CHECK(run({{"sh", "-c", "exit 5"}}) == ExitStatus{.code = 5});
  CHECK(run({{"sh", "-c", "kill -KILL $$"}}) == ExitStatus{.signal = SIGKILL});
  CHECK_THROWS_WITH(run({{"./no such program"}}),
                    Catch::Contains("cannot run './no such program'"));
}

}  // namespace
}  // namespace aot::driver
