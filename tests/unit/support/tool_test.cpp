#include "aot/support/tool.hpp"

#include <catch2/catch.hpp>
#include <new>
#include <optional>
#include <system_error>

#include "aot/support/diagnostics.hpp"
#include "aot/support/options.hpp"

namespace aot::support {
namespace {

template <typename Exception>
int status_after(const Exception& exception) {
  return run_tool("test", [&]() -> int { throw exception; });
}

TEST_CASE("each kind of failure has its exit status") {
  CHECK(run_tool("test", [] { return 70; }) == 70);
  CHECK(status_after(Error("bad input")) == 1);
  CHECK(status_after(std::bad_alloc()) == 1);
  CHECK(status_after(std::system_error(std::make_error_code(std::errc::io_error))) == 1);
  CHECK(status_after(UsageError("bad usage")) == 2);
  CHECK(status_after(std::logic_error("a broken invariant")) == 3);
  CHECK(status_after(std::bad_optional_access()) == 3);
}

TEST_CASE("a table applies its options in order, and leaves the other arguments") {
  using Words = std::vector<std::string>;
  bool is_quiet = false;
  std::string name;
  Words folders;
  const std::vector<Option> table{{"quiet", kFlag, "", turns_on(is_quiet)},
                                  {"name,n", "NAME", "", stores_in(name)},
                                  {",L", "FOLDER", "", appends_to(folders)}};
  CHECK(apply_options(table, {"a", "-nx", "-L1", "--quiet", "-", "--name=y", "-L", "2", "--",
                              "-n"}) == Words{"a", "-", "-n"});
  CHECK(is_quiet);
  CHECK(name == "y");
  CHECK(folders == Words{"1", "2"});
  CHECK_THROWS_AS(apply_options(table, {"--qui"}), UsageError);
}

}  // namespace
}  // namespace aot::support
