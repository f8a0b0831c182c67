#include <catch2/catch.hpp>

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
  std::vector<uint64_t> integers() const { return {memory.begin(), memory.begin() + 32}; }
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

void compare_with_evaluation(uint32_t first_seed, uint32_t count) {
  for (uint32_t seed = first_seed; seed < first_seed + count; ++seed) {
    CAPTURE(seed);
    const ir::Module module = random_module(seed);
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
}

TEST_CASE("random functions compute what a direct evaluation does") {
  compare_with_evaluation(0, 40);
}

TEST_CASE("many more random functions do so too", "[.soak]") {
  compare_with_evaluation(Catch::rngSeed(), 2000);
}

}  // namespace
}  // namespace codegen::x64::testing
