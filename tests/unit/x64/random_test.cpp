#include <catch2/catch.hpp>
#include <vector>

#include "tests/unit/x64/evaluator.hpp"
#include "tests/unit/x64/loaded_code.hpp"
#include "tests/unit/x64/random_function.hpp"

namespace codegen::x64::testing {
namespace {

struct Outcome {
  int64_t result = 0;
  std::vector<int64_t> trap_arguments;
  std::vector<uint64_t> memory;

  explicit Outcome(uint64_t input) : memory(kRandomMemorySize / sizeof(uint64_t)) {
    for (uint64_t& word : memory) word = input = input * 6364136223846793005U + 1;
  }
  // The rest holds floats.
  std::vector<uint64_t> integers() const {
    return {memory.begin(), memory.begin() + kAreaSize / sizeof(uint64_t)};
  }
};

Outcome evaluate_main(const ir::Module& module, uint64_t input) {
  Outcome outcome(input);
  const ir::FunctionId main(module.functions.size() - 1);
  const Bits memory{reinterpret_cast<uintptr_t>(outcome.memory.data())};
  try {
    outcome.result = static_cast<int64_t>(evaluate(module, main, {memory, {input}})[0][0]);
  } catch (const Trapped& trap) {
    for (const Bits& argument : trap.arguments) outcome.trap_arguments.push_back(argument[0]);
  }
  return outcome;
}

void compare_with_evaluation(const ir::Module& module) {
  const LoadedCode code(module);
  for (const uint64_t input : {0, 5, -77}) {
    const Outcome expected = evaluate_main(module, input);
    Outcome actual(input);
    REQUIRE(code.call("main", actual.memory.data(), input) == expected.result);
    REQUIRE(observations().trap_arguments == expected.trap_arguments);
    REQUIRE_FALSE(observations().saw_misaligned_stack);
    REQUIRE(actual.integers() == expected.integers());
  }
}

void try_seeds(uint32_t first, uint32_t count) {
  for (uint32_t seed = first; seed < first + count; ++seed) {
    CAPTURE(seed);
    compare_with_evaluation(random_module(seed, 1 + seed % 3));
  }
}

TEST_CASE("random functions compute what a direct evaluation does") {
  try_seeds(0, 30);
}

TEST_CASE("many more random functions do so too", "[.soak]") {
  try_seeds(Catch::rngSeed(), 2000);
}

// The more values a function has, the sooner liveness settles for one covering interval.
TEST_CASE("random functions stay right when their live ranges are approximate") {
  constexpr size_t kManyValues = 1 << 17;
  for (uint32_t seed = 0; seed < 2; ++seed) {
    CAPTURE(seed);
    ir::Module module = random_module(seed, 16);
    ir::Function& main = module.functions[ir::FunctionId(module.functions.size() - 1)];
    main.values.resize(kManyValues);
    compare_with_evaluation(module);
  }
}

}  // namespace
}  // namespace codegen::x64::testing
