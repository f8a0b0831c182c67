// The shape of the code: what the hot paths are spared, and what is recorded for the object file.
#include <algorithm>
#include <catch2/catch.hpp>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "codegen/ir/parser.hpp"
#include "tests/unit/x64/loaded_code.hpp"

namespace codegen::x64::testing {
namespace {

using Lines = std::vector<std::string>;

Lines assembly_of(std::string_view text) {
  Options options = test_options();
  options.describe_location = [](ir::LocationId) { return "somewhere"; };
  std::istringstream assembly(generate_code(ir::parse(text), options).assembly);
  Lines lines;
  for (std::string line; std::getline(assembly >> std::ws, line);) lines.push_back(line);
  return lines;
}

std::string mnemonics(Lines::const_iterator from, Lines::const_iterator to) {
  std::string text;
  for (; from != to; ++from) {
    if (from->ends_with(':') || from->starts_with('.') || from->starts_with(';')) continue;
    text += (text.empty() ? "" : " ") + from->substr(0, from->find(' '));
  }
  return text;
}

// From the top of the first inner loop to the first jump back there.
std::string inner_loop(std::string_view text) {
  const Lines lines = assembly_of(text);
  const auto top = std::ranges::find(lines, "; inner loop");
  REQUIRE(top != lines.end());
  const std::string label = " " + top[1].substr(0, top[1].size() - 1);
  const auto back_edge =
      std::find_if(top, lines.end(), [&](const auto& line) { return line.ends_with(label); });
  REQUIRE(back_edge != lines.end());
  return mnemonics(top, back_edge + 1);
}

TEST_CASE("a guarded array loop folds its addresses and needs no moves") {
  CHECK(inner_loop(R"(
    extern @trap(int, int) noreturn
    function @count(%array: ref, %n: int, %length: int) {
      jump loop(0)
    loop(%i: int):
      %fits = compare ult %i, %length
      guard %fits, @trap(%i, %length)
      %offset = mul %i, 8
      %old = load int r0 [%array + %offset + 16]
      %new = add %old, %i
      store r0 [%array + %offset + 16], %new
      %next = add %i, 1
      %more = compare lt %next, %n
      branch %more, loop(%next), done
    done:
      return
    })") == "cmp jae add add cmp jl");
}

TEST_CASE("a call on a cold path costs the loop no spills") {
  CHECK(inner_loop(R"(
    extern @mix(int, int) -> int
    function @sum(%n: int, %step: f64) -> f64 {
      jump loop(%n, 0.0)
    loop(%i: int, %sum: f64):
      %is_odd_one = compare eq %i, 1000
      branch %is_odd_one, report, latch
    report: cold
      call @mix(%i, 0)
      jump latch
    latch:
      %scaled = fmul %sum, 0.75
      %total = fadd %scaled, %step
      %next = sub %i, 1
      %more = compare gt %next, 5
      branch %more, loop(%next, %total), done
    done:
      return %total
    })") == "cmp je mulsd addsd add cmp jg");
}

TEST_CASE("a loop that tests at its top is turned to take one jump") {
  CHECK(inner_loop(R"(
    function @skip(%text: ref) -> int {
      jump loop(0)
    loop(%i: int):
      %byte = load u8 r0 [%text + %i]
      %is_space = compare eq %byte, 32
      branch %is_space, latch, done
    latch:
      %next = add %i, 1
      jump loop(%next)
    done:
      return %i
    })") == "add cmp je");
}

TEST_CASE("a cycle with two entries is a loop, and keeps its values in registers") {
  constexpr std::string_view kText = R"(
    extern @halve(f64) -> f64
    export function @walk(%n: int, %at_second: int, %step: f64) -> f64 {
      %start = call @halve(%step)
      branch %at_second, second(%n, %start), first(%n, %start)
    first(%i: int, %x: f64):
      %scaled = fmul %x, 0.5
      jump second(%i, %scaled)
    second(%j: int, %y: f64):
      %sum = fadd %y, %step
      %next = sub %j, 1
      %more = compare gt %next, 5
      branch %more, first(%next, %sum), done
    done:
      %half = call @halve(%sum)
      %result = fadd %half, %step
      return %result
    })";
  CHECK(inner_loop(kText) == "mulsd addsd add cmp jg");
  const Lines lines = assembly_of(kText);
  const auto is_sum = [](const std::string& line) { return line.starts_with("addsd"); };
  CHECK_THAT(*std::ranges::find_if(lines, is_sum), !Catch::Contains("rsp"));

  const LoadedCode code(kText);
  CHECK(code.call<double>("walk", 7L, 0L, 8.0) == ((4 * 0.5 + 8) * 0.5 + 8) / 2 + 8);
  CHECK(code.call<double>("walk", 7L, 1L, 8.0) == ((4 + 8) * 0.5 + 8) / 2 + 8);
}

TEST_CASE("a short loop never straddles two lines of code") {
  for (int stores = 0; stores < 22; ++stores) {
    std::string text = "export function @spin(%n: int, %p: int) {\n";
    for (int index = 0; index < stores; ++index) text += "store r0 [%p], %p\n";
    const LoadedCode loaded(text + R"(
        jump loop(%n)
      loop(%i: int):
        %next = sub %i, 1
        %more = compare gt %next, 7
        branch %more, loop(%next), done
      done:
        return
      })");
    // It ends with the short jump back, and the return.
    const std::vector<uint8_t>& bytes = loaded.code().bytes;
    const size_t end = bytes.size() - 1;
    const size_t start = end + static_cast<int8_t>(bytes[end - 1]);
    CHECK(start / object::kCodeAlignment == (end - 1) / object::kCodeAlignment);
  }
}

constexpr std::string_view kFibonacci = R"(
  export function @fib(%n: int) -> int {
    %is_large = compare ge %n, 2
    branch %is_large, recurse, base
  base:
    return %n
  recurse:
    %m = sub %n, 1
    %a = call @fib(%m) at @fib:7
    %k = sub %n, 2
    %b = call @fib(%k) at @fib:8
    %sum = add %a, %b
    return %sum
  })";

TEST_CASE("an early return pays for no prologue") {
  const Lines lines = assembly_of(kFibonacci);
  CHECK(mnemonics(lines.begin(), lines.end()) ==
        "cmp jl push push sub mov lea call mov lea call add add pop pop ret mov ret");
  CHECK(LoadedCode(kFibonacci).call("fib", int64_t{20}) == 6765);
}

TEST_CASE("frame states and call sites follow the stack pointer") {
  const LoadedCode loaded(kFibonacci);
  const object::MachineCode& code = loaded.code();
  const std::vector<object::FrameState>& states = code.functions.at(0).frame_states;
  CHECK(states.front().frame_size == 8);
  CHECK(states.back().frame_size == 8);
  CHECK(code.bytes[states.back().offset] == 0xC3);  // ret
  REQUIRE(states.at(1).saved.size() == 1);
  CHECK(states[1].saved[0] == object::FrameState::SavedRegister{3, 16});
  CHECK(code.bytes[states[1].offset - 1] == 0x53);  // push rbx

  REQUIRE(code.call_sites.size() == 2);
  CHECK(code.call_sites[0].location != code.call_sites[1].location);
  for (const object::CallSite& site : code.call_sites) {
    CHECK(code.bytes[site.return_offset - 5] == 0xE8);  // call
    CHECK(site.frame_size == 32);
    const auto row = std::ranges::lower_bound(code.locations, site.return_offset, {},
                                              &object::LocationRow::offset);
    CHECK(row[-1].location == site.location);
  }
}

TEST_CASE("a caller keeps values in the registers that its callee leaves alone") {
  const Lines lines = assembly_of(R"(
    function @twice(%x: int) -> int {
      %sum = add %x, %x
      return %sum
    }
    function @caller(%a: int, %b: int) -> int {
      %c = call @twice(%a)
      %sum = add %c, %b
      return %sum
    })");
  CHECK(mnemonics(std::ranges::find(lines, "caller:"), lines.end()) == "sub call add add ret");
}

TEST_CASE("a jump is short as long as it reaches") {
  const auto size_with = [](int stores) {
    std::string text =
        "export function @skip(%flag: int, %p: int) {\n branch %flag, done, work\n work:\n";
    for (int index = 0; index < stores; ++index) text += "store r0 [%p], %p\n";
    const LoadedCode code(text + "jump done\n done:\n return\n}");
    int64_t word = 0;
    code.call("skip", int64_t{1}, &word);
    CHECK(word == 0);
    return code.code().functions[0].size;
  };
  // A test of three bytes, the jump, stores of three bytes, and the return.
  CHECK(size_with(42) == 3 + 2 + 126 + 1);
  CHECK(size_with(43) == 3 + 6 + 129 + 1);
}

}  // namespace
}  // namespace codegen::x64::testing
