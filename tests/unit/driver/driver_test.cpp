#include <catch2/catch.hpp>
#include <cstring>

#include "aot/driver/options.hpp"
#include "aot/driver/outcome.hpp"
#include "aot/driver/runtime_interface.hpp"
#include "runtime-lib/abi.hpp"

namespace aot::driver {
namespace {

using Words = std::vector<std::string>;

std::string difference_of(const Outcome& first, const Outcome& second) {
  const std::optional<Difference> found = first_difference(first, second);
  return found ? found->subject + " | " + found->first + " | " + found->second : "none";
}

template <typename Row>
Row row_of(const codegen::ir::Module& module, std::string_view table, size_t index = 0) {
  const auto data = std::ranges::find(module.data, table, &codegen::ir::Data::name);
  REQUIRE(data != module.data.end());
  REQUIRE(data->bytes.size() >= (index + 1) * sizeof(Row));
  Row row{};
  std::memcpy(&row, &data->bytes[index * sizeof(Row)], sizeof(Row));
  return row;
}

}  // namespace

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

TEST_CASE("the runtime is told the flags, and each call's place and callers") {
  codegen::ir::Module module;
  const auto function = module.source_functions.add({"f"});
  const auto outer = module.locations.add({function, 7});
  const auto inner = module.locations.add({function, 9, 0, outer});
  codegen::object::MachineCode code;
  code.call_sites = {{5, inner, 16}, {10, {}, 16}};
  add_program_info(module, code, {.check_heap = true});

  const auto info = row_of<runtime::ProgramInfo>(module, "atlas_program_info");
  CHECK(info.check_heap);
  CHECK_FALSE(info.print_backtrace);
  CHECK(info.call_site_count == 2);
  const auto call = row_of<runtime::CallSite>(module, "atlas_call_sites");
  const auto place = row_of<runtime::Place>(module, "atlas_places", call.place);
  CHECK(place.line == 9);
  CHECK(row_of<runtime::Place>(module, "atlas_places", place.inlined_at).line == 7);
  CHECK(row_of<runtime::CallSite>(module, "atlas_call_sites", 1).place == runtime::kNoPlace);
}

TEST_CASE("a command is shown as a shell would take it") {
  CHECK(as_typed({"ld", "-o", "a b", "it's", "", "$x"}) == R"(ld -o 'a b' 'it'\''s' '' '$x')");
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

}  // namespace aot::driver
