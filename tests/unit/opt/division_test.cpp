#include <algorithm>
#include <catch2/catch.hpp>
#include <iterator>
#include <string>
#include <vector>

#include "codegen/ir/parser.hpp"
#include "codegen/ir/printer.hpp"
#include "codegen/opt/pipeline.hpp"
#include "tests/unit/opt/evaluator.hpp"

namespace codegen::opt {
namespace {

// clang-format off
constexpr int64_t kDivisors[] = {
    1, 2, 3, 5, 6, 7, 10, 14, 64, 641, 1000000007, 1L << 32, (1L << 32) + 1, (1L << 62) + 1,
    INT64_MAX, INT64_MIN, INT64_MIN + 1, -2, -3, -7, -1024};
// clang-format on

// Near zero and the ends of the range, and on both sides of the multiples nearest to those.
std::vector<int64_t> critical_dividends(uint64_t divisor, uint64_t mask) {
  const uint64_t size = std::min(divisor, -divisor);
  std::vector<int64_t> dividends;
  for (const uint64_t end : {mask, mask / 2, size}) {
    for (const uint64_t centre : {end, end - end % divisor, end - end % size}) {
      for (const int step : {-1, 0, 1}) {
        dividends.push_back((centre + step) & mask);
        dividends.push_back(-(centre + step) & mask);
      }
    }
  }
  return dividends;
}

}  // namespace

TEST_CASE("expanded divisions agree with the machine's") {
  const int64_t divisor = GENERATE(from_range(std::begin(kDivisors), std::end(kDivisors)));
  const int64_t mask = GENERATE(values<int64_t>({-1, INT64_MAX, UINT32_MAX, 255}));
  ir::Module module = ir::parse(R"(
    extern @see(int, int, int, int)
    export function @f(%bits: int) {
      %d = add 0, )" + std::to_string(divisor) +
                                R"(
      %x = and %bits, )" + std::to_string(mask) +
                                R"(
      %a = sdiv %x, %d
      %b = srem %x, %d
      %c = udiv %x, %d
      %e = urem %x, %d
      call @see(%a, %b, %c, %e)
      return
    })");
  run_pass(module, "simplify");
  run_pass(module, "expand-divisions");
  CHECK_THAT(ir::print(module), !Catch::Contains("div") && !Catch::Contains("rem"));
  for (const int64_t x : critical_dividends(divisor, mask)) {
    CAPTURE(x, divisor, mask);
    const int64_t quotient = static_cast<uint64_t>(x) / divisor;
    const int64_t remainder = static_cast<uint64_t>(x) % divisor;
    REQUIRE(evaluate(module, ir::FunctionId(1), {x}) ==
            std::vector<int64_t>{0, x / divisor, x % divisor, quotient, remainder});
  }
}

}  // namespace codegen::opt
