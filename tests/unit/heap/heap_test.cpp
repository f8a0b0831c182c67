// Runs modules before and after the passes that work on objects and counts.
#include <catch2/catch.hpp>
#include <cstdint>
#include <initializer_list>
#include <sstream>
#include <string>
#include <string_view>
#include <tuple>

#include "codegen/ir/checker.hpp"
#include "codegen/ir/parser.hpp"
#include "codegen/ir/printer.hpp"
#include "codegen/opt/pipeline.hpp"
#include "tests/unit/heap/heap_machine.hpp"
#include "tests/unit/heap/random_module.hpp"

namespace codegen::testing {
namespace {

using Passes = std::initializer_list<std::string_view>;

void run_passes(ir::Module& module, Passes passes) {
  for (const std::string_view pass : passes) opt::run_pass(module, pass);
  ir::check(module);
}

void check_random_modules(uint32_t first_seed, uint32_t count) {
  for (uint32_t seed = first_seed; seed < first_seed + count; ++seed) {
    CAPTURE(seed);
    ir::Module module = random_module(seed);
    const Output expected = simulate(module, Memory::Collected);
    if (seed % 4 != 0) {
      run_passes(module, {"sink-allocations", "dissolve-objects", "initialize-objects",
                          "unbox-results", "unbox-arguments", "preload-cells", "forward-loads",
                          "remove-dead-stores", "dissolve-objects"});
      REQUIRE(simulate(module, Memory::Collected) == expected);
    }
    run_passes(module, {"insert-counts", "reuse-loads", "simplify-counts"});
    REQUIRE(simulate(module, Memory::Counted) == expected);
  }
}

ir::Module with_body(const std::string& body) {
  return ir::parse("function @main() {\n%a = allocate 16, 0\n" + body + "\nreturn\n}");
}

}  // namespace

TEST_CASE("random modules keep their output, and free each object once and late enough") {
  check_random_modules(0, 300);
}

TEST_CASE("many more random modules", "[.long]") {
  check_random_modules(1000, 30000);
}

TEST_CASE("early returns share their releases, if there would be very many") {
  constexpr int kCount = 200;
  const int taken = GENERATE(0, 77, -1);
  std::ostringstream text;
  text << "function @main() {\ncall @work(" << taken << ")\nreturn\n}\n"
       << "function @work(%taken: int) {\n";
  for (int i = 0; i < kCount; ++i) {
    text << "%o" << i << " = allocate 16, 0\n%c" << i << " = compare eq %taken, " << i << '\n'
         << "branch %c" << i << ", out" << i << ", on" << i << '\n'
         << "out" << i << ":\nreturn\non" << i << ":\n";
  }
  for (int i = 0; i < kCount; ++i) text << "store r0 [%o" << i << " + 8], 1\n";
  ir::Module module = ir::parse(text.str() + "return\n}");
  run_passes(module, {"insert-counts"});
  CHECK_NOTHROW(simulate(module, Memory::Counted));
  CHECK(ir::print(module).size() < 4 * text.str().size());
}

TEST_CASE("breaks and continues share theirs too, and still pass their arguments") {
  constexpr int kCount = 200;
  const int taken = GENERATE(0, 77, 78, -1);
  std::ostringstream text;
  text << "extern @show(ref)\nfunction @main() {\n%first = allocate 16, 0\n"
       << "jump loop(0, %first)\nloop(%trip: int, %kept: ref):\ncall @show(%kept)\n"
       << "%next = add %trip, 1\n%ends = compare eq %trip, 3\n"
       << "branch %ends, done(%kept), body\nbody:\n";
  for (int i = 0; i < kCount; ++i) {
    const std::string object = "%o" + std::to_string(i);
    text << object << " = allocate 16, 0\nstore r0 [" << object << " + 8], " << i << '\n'
         << "%c" << i << " = compare eq " << taken << ", " << i << "\nbranch %c" << i
         << (i % 2 == 0 ? ", done(" : ", loop(%next, ") << object << "), on" << i << "\non" << i
         << ":\n";
  }
  for (int i = 0; i < kCount; ++i) text << "call @show(%o" << i << ")\n";
  text << "jump loop(%next, %o5)\ndone(%last: ref):\ncall @show(%last)\nreturn\n}";
  ir::Module module = ir::parse(text.str());
  const Output expected = simulate(module, Memory::Collected);
  run_passes(module, {"insert-counts"});
  CHECK(simulate(module, Memory::Counted) == expected);
  CHECK(ir::print(module).size() < 4 * text.str().size());
}

TEST_CASE("the simulation notices wrong counts") {
  const auto fault = GENERATE(table<std::string, std::string>({
      {"", "leak"},
      {"release %a\n%x = load int r0 [%a + 8]", "use after free"},
      {"store r0 [%a + 8], %a\nrelease %a\nrelease %a", "use after free"},
      {"store r0 [%a + 8], 1\ninitialize r0 [%a + 8], 2", "Initialize of a touched cell"},
  }));
  CHECK_THROWS_WITH(simulate(with_body(std::get<0>(fault)), Memory::Counted), std::get<1>(fault));
}

}  // namespace codegen::testing
