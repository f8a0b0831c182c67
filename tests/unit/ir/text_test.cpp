#include <catch2/catch.hpp>
#include <string>
#include <utility>

#include "codegen/ir/checker.hpp"
#include "codegen/ir/parser.hpp"
#include "codegen/ir/printer.hpp"

namespace codegen::ir {

using Catch::Contains;

TEST_CASE("printing what was parsed gives the same text") {
  const std::string text = R"ir(region r0 elements 16 stride 1 length r1 8
immutable r1
region r1 maximum 1000 field
data @text writable align 16 bytes "a\22\00" zeros 8 pointer 8 @"odd name" + 4
data @"odd name" external
extern @sin(f64) -> f64 noread silent
extern @fill(ref) writes r0, r2
extern @trap() noreturn
on_stack_overflow @trap

export function @example(%0: ref, %1: int) -> int, f64 {
  %2 = load int r1 [%0 + 8]
  %3 = compare ult %1, %2
  guard %3, @trap() at @example#7
  %4 = load u8 r0 [%0 + %1 + -16]
  store u8 r0 [@text], %4
  %5 = allocate 24, 3
  initialize r1 [%5 + 8 + 0], 0.1f
  retain nonnull %5
  release ref @text
  %6 = extend i16 %1
  %7 = int_to_float f64 %6
  _, %8 = call @example(null, -9223372036854775808) at @example:12 in @main:3
  branch %3, b2(-1e+300), b1
b1: cold
  set v3, -0.0
  %9 = get f64 v3
  %10 = select %3, %9, f64(0x7ff0000000000000)
  switch %1, b1, b2(%7), b2(%10)
b2(%11: f64):
  return @"odd name", %11
}
)ir";
  const Module module = parse(text);
  check(module);
  CHECK(print(module, {.locations = true}) == text);
  CHECK_THAT(print_dot(module), Contains("f3b1 -> f3b2;") && Contains(R"(@\"odd name\", %11\l)"));
}

TEST_CASE("the parser names the line and the cause") {
  const auto [body, message] = GENERATE(table<std::string, std::string>({
      {"return %y", "line 2: 'y' is not defined"},
      {"%x = add 1, 2", "line 2: 'x' is defined twice"},
      {"jump away", "line 2: 'away' is not defined"},
      {"%y = plus 1, 2", "line 2: expected an operation, found 'plus 1, 2'"},
      {"return 1 2", "line 2: expected the end of the line, found '2'"},
      {"return 1.5x", "line 2: '1.5x' is not a float"},
      {"return 99999999999999999999", "line 2: '99999999999999999999' is not an integer"},
  }));
  CHECK_THROWS_WITH(parse("function @f(%x: int) -> int {\n" + body + "\n}"), message);
}

TEST_CASE("the checker finds broken invariants") {
  const auto [body, message] = GENERATE(table<std::string, std::string>({
      {"%y = add %x, 1.0\n return %y", "wrong operands"},
      {"%y = compare lt null, null\n return %y", "wrong operands"},
      {"%y = compare ult 1.0, 2.0\n return %y", "wrong operands"},
      {"%y = splat f32x4 1.0\n return 0", "wrong operands"},
      {"%y = add %y, 1\n return %y", "does not dominate"},
      {"branch %x, a, b\n a:\n %y = add %x, 1\n jump b\n b:\n return %y", "does not dominate"},
      {"jump a(1.0)\n a(%y: int):\n return %y", "an edge's arguments differ"},
      {"branch %x, a\n a:\n return 0", "wrong number of edges"},
      {"%y = add %x, 1", "must end at its only terminator"},
      {"return 1.0", "results differ"},
      {"%y = call @f()\n return %y", "arguments differ"},
      {"guard %x, @f(1)\n return 0", "may return"},
      {"store r0 [%x], 1\n return 0", "immutable region"},
  }));
  const Module module = parse("immutable r0\nfunction @f(%x: int) -> int {\n" + body + "\n}");
  CHECK_THROWS_WITH(check(module), Contains(message));
}

TEST_CASE("the checker wants results right after their call") {
  Module module = parse("function @f() -> int {\n %a = call @f()\n %b = add 1, 2\n return %a\n}");
  auto& instructions = module.functions[FunctionId(0)][kEntryBlock].instructions;
  std::swap(instructions[1], instructions[2]);
  CHECK_THROWS_WITH(check(module), Contains("does not follow its call"));
}

}  // namespace codegen::ir
