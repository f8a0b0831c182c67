// What a program's output cannot show. The meaning of instructions is tested end to end.

#include "aot/interpreter/atlas/machine.hpp"

#include <catch2/catch.hpp>

#include "aot/atlas/load.hpp"
#include "aot/interpreter/atlas/operands.hpp"

namespace aot::interpreter::atlas {
namespace {

constexpr uint64_t kSmallHeap = uint64_t{2} << 20;

// Runs `body` 50,000 times. An array of two takes over 100 bytes, so not all of them can be kept.
Ending repeat_in_small_heap(const std::string& body) {
  const std::string listing = R"(
section .data
  0 = 50000
  1 = 0
  2 = 2
section .text
main:
  LOAD_CONST &0
  STORE_VAR @0
again:
  LOAD_CONST &2
  NEW_ARRAY
)" + body + R"(
  LOAD_VAR @0
  dec.int64
  DUP
  STORE_VAR @0
  JMP_Z done
  JMP again
done:
  HALT
)";
  Console console(stdin, stdout);
  return run(aot::atlas::load_bytes("test", listing).program, console, {.heap_limit = kSmallHeap});
}

TEST_CASE("dropped cycles are collected") {
  CHECK_FALSE(repeat_in_small_heap("LOAD_CONST &1\nSWAP\nDUP\nINDEX_STORE").trap);
}

TEST_CASE("residue does not keep objects alive") {
  CHECK_FALSE(repeat_in_small_heap("").trap);
}

TEST_CASE("live objects past the limit are out of memory") {
  const Ending ending =
      repeat_in_small_heap("DUP\nLOAD_CONST &1\nSWAP\nLOAD_VAR @1\nINDEX_STORE\nSTORE_VAR @1");
  REQUIRE(ending.trap);
  CHECK(ending.trap->kind == TrapKind::OutOfMemory);
}

TEST_CASE("a chain of references is endless exactly when it loops") {
  const size_t length = GENERATE(range<size_t>(1, 9));
  Object chain{.cells = std::vector<Value>(length)};
  for (size_t cell = 1; cell < length; ++cell) chain.cells[cell - 1] = make_reference(chain, cell);

  chain.cells.back() = make_int64(7);
  CHECK(follow(make_reference(chain, 0)).bits == 7);
  for (size_t loop_start = 0; loop_start < length; ++loop_start) {
    chain.cells.back() = make_reference(chain, loop_start);
    CHECK_FALSE(end_of_chain(make_reference(chain, 0)));
  }
}

TEST_CASE("a trap stays on one line, and leaves out the parts that it lacks") {
  CHECK(trap_line(Trap(TrapKind::StackOverflow)) == "trap: stack overflow\n");
  const Ending ending = trapped(Trap(TrapKind::InvalidCast, "a\nb"), "f at line 3");
  CHECK(trap_line(*ending.trap) == "trap: invalid cast: a\\nb, in f at line 3\n");
}

}  // namespace
}  // namespace aot::interpreter::atlas
