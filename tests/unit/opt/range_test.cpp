#include "codegen/opt/ranges/range.hpp"

#include <catch2/catch.hpp>
#include <random>

#include "codegen/opt/analysis/fold.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;

// Near the places where an order wraps around or a product overflows.
int64_t awkward_number(std::mt19937_64& random) {
  constexpr uint64_t kEdges[] = {0, 0, 64, uint64_t{1} << 32, uint64_t{1} << 62, uint64_t{1} << 63};
  return static_cast<int64_t>(kEdges[random() % std::size(kEdges)] + random() % 7 - 3);
}

Range some_range_around(int64_t number, std::mt19937_64& random) {
  const Range exact = Range::exactly(number);
  return random() % 3 == 0 ? exact : exact.united(Range::exactly(awkward_number(random)));
}

bool range_holds(const Range& range, int64_t number) {
  return range.in(Order::Signed).contains({number, number}) &&
         range.in(Order::Unsigned).contains(Range::exactly(number).in(Order::Unsigned));
}

}  // namespace

TEST_CASE("the range of a result holds what the operation gives for any operands in range") {
  using enum Opcode;
  std::mt19937_64 random(1);
  for (const Opcode opcode :
       {Add, Sub, Mul, SDiv, UDiv, SRem, URem, And, Or, Xor, Shl, LShr, AShr}) {
    for (int round = 0; round < 2000; ++round) {
      const int64_t a = awkward_number(random);
      const int64_t b = awkward_number(random);
      const std::optional<int64_t> result = fold_integers(opcode, a, b);
      if (!result) continue;
      const Range left = some_range_around(a, random);
      const Range range = evaluate(opcode, left, some_range_around(b, random));
      if (!range_holds(range, *result)) FAIL(ir::info(opcode).name << ' ' << a << ", " << b);
    }
  }
}

TEST_CASE("a limit in one order narrows the other") {
  const Range index = Range().limited(Order::Unsigned, {0, 99}).without(0);
  CHECK(index.in(Order::Signed).min == 1);
  CHECK(index.in(Order::Signed).max == 99);
  CHECK(Range().limited(Order::Signed, {-1, 99}).in(Order::Unsigned).max == UINT64_MAX);
}

}  // namespace codegen::opt
