// What the random functions leave out: the heap, data, foreign calls, and sheer size.
#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "tests/unit/x64/loaded_code.hpp"

namespace codegen::x64::testing {
namespace {

// Joins copies of the pattern, in which {0} is the index and {1} the next one, cyclically.
std::string repeat(int count, std::string_view pattern, std::string_view separator = ", ") {
  std::string text;
  for (int index = 0; index < count; ++index) {
    if (index != 0) text += separator;
    text += fmt::format(fmt::runtime(pattern), index, (index + 1) % count);
  }
  return text;
}

TEST_CASE("a small allocation pops its free list, and refills an empty one") {
  const LoadedCode code(R"(
    export function @make(%x: int) -> ref {
      %new = allocate 41, 77
      initialize r0 [%new + 16], %x
      initialize u8 r0 [%new + 24], %x
      return %new
    })");
  int64_t block[6] = {-1, 0, -1, -1, -1, -1};
  *code.free_list(48) = reinterpret_cast<int64_t>(block);
  const std::vector<int64_t> expected{77, 0, 0x105, 5, 0, 0};

  CHECK(code.call<int64_t*>("make", int64_t{0x105}) == block);
  CHECK(std::vector(block, block + 6) == expected);
  CHECK(*code.free_list(48) == 0);
  CHECK(observations().refills == 0);

  const auto* fresh = code.call<int64_t*>("make", int64_t{0x105});
  CHECK(std::vector(fresh, fresh + 6) == expected);
  CHECK(observations().refills == 1);
}

TEST_CASE("a field is zero while the runtime can see it, even if it is initialised later") {
  const LoadedCode code(R"(
    extern @trap(ref) noreturn
    export function @make() {
      %new = allocate 16, 1
      call @peek(%new)
      initialize r0 [%new + 8], 9
      return
    }
    function @peek(%object: ref) {
      call @trap(%object)
      unreachable
    })");
  code.call("make");
  CHECK(reinterpret_cast<int64_t*>(observations().trap_arguments.at(0))[1] == 0);
}

TEST_CASE("large and variable sizes go to the allocator") {
  const LoadedCode code(R"(
    export function @make(%size: int) -> ref {
      %outer = allocate %size, 3
      %inner = allocate 4096, 4
      store r0 [%outer + 8], %inner
      return %outer
    })");
  const auto* outer = code.call<int64_t*>("make", int64_t{16});
  CHECK(outer[0] == 3);
  CHECK(*reinterpret_cast<int64_t*>(outer[1]) == 4);
}

TEST_CASE("objects allocated under pressure may live in stack slots") {
  constexpr int kCount = 30;
  const LoadedCode code("export function @make(%out: int) {\n" +
                        repeat(kCount, "%v{0} = allocate 16, {0}\n", "") +
                        repeat(kCount, "store r0 [%out + {0}000], %v{0}\n", "") + "return\n}");
  std::vector<int64_t*> out(kCount * 125);
  int64_t blocks[kCount][2] = {};
  for (auto& block : blocks) {
    block[1] = std::exchange(*code.free_list(16), reinterpret_cast<int64_t>(block));
  }
  for (const int expected_refills : {0, kCount}) {
    code.call("make", out.data());
    CHECK(observations().refills == expected_refills);
    for (int index = 0; index < kCount; ++index) CHECK(*out[index * 125] == index);
  }
}

TEST_CASE("counts change in place, and the last release destroys") {
  const LoadedCode code(R"(
    export function @hold(%object: ref) {
      retain %object
      retain null
      return
    }
    export function @drop(%object: ref, %kept: int) -> int {
      release %object
      return %kept
    })");
  int64_t header = 7;
  code.call("hold", &header);
  CHECK(header == 7 + kCountUnit);
  code.call("drop", &header, int64_t{1});
  CHECK(header == 7);
  CHECK(observations().destroyed.empty());
  CHECK(code.call("drop", &header, int64_t{42}) == 42);
  CHECK(observations().destroyed == std::vector{reinterpret_cast<int64_t>(&header)});

  code.call("hold", nullptr);
  CHECK(code.call("drop", nullptr, int64_t{5}) == 5);
  CHECK(observations().destroyed.empty());
}

TEST_CASE("the address of data can be any operand") {
  const LoadedCode code(R"(
    data @table writable bytes "\01\02\03\04\05\06\07\08" zeros 16
    export function @use(%i: int) -> int {
      store r0 [@table + 8], @table
      store u8 r0 [@table + 16], @table
      %byte = load u8 r0 [@table + %i + 1]
      %stored = load int r0 [@table + 8]
      %same = compare eq %stored, @table
      %chosen = select %same, @table, %i
      %one = udiv %chosen, @table
      %sum = add %byte, %one
      return %sum
    })");
  CHECK(code.call("use", int64_t{3}) == 6);
}

TEST_CASE("an offset need not fit 32 bits") {
  const LoadedCode code(R"(
    export function @far(%base: int) -> int {
      %value = load int r0 [%base + 1099511627776]
      return %value
    })");
  const int64_t word = 19;
  CHECK(code.call("far", reinterpret_cast<int64_t>(&word) - (int64_t{1} << 40)) == 19);
}

TEST_CASE("a variadic C function gets arguments in registers and on the stack") {
  const LoadedCode code(
      "extern @snprintf(int, int, int, " + repeat(9, "f64, int") + ") -> int\n" +
      "export function @show(%out: int, %format: int) {\n call @snprintf(%out, 200, %format, " +
      repeat(9, "{0}.5, {0}") + ")\n return\n}");
  char out[200] = {};
  code.call("show", out, repeat(9, "%g %ld").c_str());
  CHECK(out == repeat(9, "{0}.5 {0}"));
}

TEST_CASE("C can pass an exported function arguments on the stack") {
  const LoadedCode code("export function @pick(" + repeat(8, "%v{0}: int") +
                        ", %x: f32) -> f32 {\n" +
                        R"(%gap = sub %v7, %v6
                           %real = int_to_float f32 %gap
                           %result = fadd %real, %x
                           return %result
                         })");
  CHECK(code.call<float>("pick", 0L, 0L, 0L, 0L, 0L, 0L, 10L, 13L, 0.5F) == 3.5F);
}

TEST_CASE("a thousand arguments rotate through a loop, in a frame of several pages") {
  constexpr int kCount = 1000;
  const LoadedCode code(
      "export function @main(%turns: int) -> int {\n %result = call @rotate(%turns, " +
      repeat(kCount, "{0}") + ")\n return %result\n}\n function @rotate(%turns: int, " +
      repeat(kCount, "%a{0}: int") + ") -> int {\n jump loop(%turns, " + repeat(kCount, "%a{0}") +
      ")\n loop(%left: int, " + repeat(kCount, "%v{0}: int") + R"():
        %more = compare gt %left, 0
        %next = sub %left, 1
        branch %more, loop(%next, )" +
      repeat(kCount, "%v{1}") + "), done\n done:\n return %v0\n}");
  for (const int64_t turns : {0, 1, 999, 1003}) CHECK(code.call("main", turns) == turns % kCount);
}

// Values this far-reaching get approximate live ranges.
TEST_CASE("values survive thousands of blocks inside a loop") {
  constexpr int kDiamonds = 1500;
  std::string text = R"(
    extern @mix(int, int) -> int
    export function @main(%seed: int) -> int {
      %step = add %seed, 3
      jump loop(0, %seed)
    loop(%round: int, %start: int):
      %x0 = add %start, %step)";
  for (int index = 0; index < kDiamonds; ++index) {
    text += fmt::format(R"(
      %bit{0} = and %x{0}, 4
      %is_clear{0} = compare eq %bit{0}, 0
      branch %is_clear{0}, side{0}, join{0}(%x{0})
    side{0}:
      %y{0} = call @mix(%x{0}, %round)
      jump join{0}(%y{0})
    join{0}(%z{0}: int):
      %x{1} = add %z{0}, {0})",
                        index, index + 1);
  }
  text += fmt::format(R"(
      %next = add %round, 1
      %more = compare lt %next, 3
      branch %more, loop(%next, %x{0}), done
    done:
      return %x{0}
    }})",
                      kDiamonds);

  int64_t expected = 11;
  for (int64_t round = 0; round < 3; ++round) {
    expected += 11 + 3;
    for (int index = 0; index < kDiamonds; ++index) {
      expected = ((expected & 4) == 0 ? mix(expected, round) : expected) + index;
    }
  }
  CHECK(LoadedCode(text).call("main", int64_t{11}) == expected);
}

}  // namespace
}  // namespace codegen::x64::testing
