#include "aot/driver/options.hpp"

#include <catch2/catch.hpp>
#include <utility>

namespace aot::driver {
namespace {

using Words = std::vector<std::string>;

TEST_CASE("options take effect from left to right") {
  const Options options = parse_options({"-O2", "-g", "in", "-O0", "-g", "--emit=ir", "-c", "-ox"});
  CHECK(options.compile.level == codegen::opt::Level::O0);
  CHECK(options.compile.debug_info);
  CHECK(options.product.name == "obj");
  CHECK(options.output == "x");
  CHECK_FALSE(options.link.strip);
}

TEST_CASE("the input is told from foreign code wherever it stands") {
  const Options options =
      parse_options({"a.o", "-lz", "in.abc", "-L", "lib", "libb.so.1.2", "-l", "m", "--", "-c.a"});
  CHECK(options.input == "in.abc");
  CHECK(options.link.foreign.files == Words{"a.o", "libb.so.1.2", "-c.a"});
  CHECK(options.link.foreign.libraries == Words{"z", "m"});
  CHECK(options.link.foreign.folders == Words{"lib"});
  CHECK(parse_options({"listing.o", "b.o"}).input == "listing.o");
  CHECK(parse_options({"-", "-o", "-"}).output == "-");
}

TEST_CASE("bad usage is explained") {
  const std::vector<std::pair<Words, std::string>> cases = {
      {{}, "no input"},
      {{"a", "b"}, "found 'a' and 'b'"},
      {{"a", "-O3"}, "expected one of: 0, 2"},
      {{"a", "--emit=elf"}, "exe, obj, abc"},
      {{"a", "--print-after=nothing"}, "translate"},
      {{"a", "--chek-heap"}, "did you mean '--check-heap'"},
      {{"a", "-O"}, "'-O' is missing"},
      {{"a", "-o", ""}, "empty"},
      {{"a", "-static"}, "option '-s' does not take"},
      {{"a", "--run", "--check"}, "only one of"},
      {{"a", "--run", "-c"}, "--emit=obj does not go with"},
      {{"a", "--check", "-o", "b"}, "takes no -o"},
  };
  for (const auto& [arguments, message] : cases) {
    CHECK_THROWS_WITH(parse_options(arguments), Catch::Contains(message));
  }
}

}  // namespace
}  // namespace aot::driver
