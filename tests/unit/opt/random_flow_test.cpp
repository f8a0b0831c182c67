// Generates functions whose blocks jump to each other at random, while they copy, nudge and compare
// a few integers. One comparison then often says something of another, so a pass that concludes too
// much changes what is printed. Many of the cycles have several entries.
#include <array>
#include <catch2/catch.hpp>
#include <cstdint>
#include <random>
#include <string_view>
#include <vector>

#include "codegen/ir/builder.hpp"
#include "codegen/ir/checker.hpp"
#include "codegen/ir/parser.hpp"
#include "codegen/ir/variables.hpp"
#include "codegen/opt/pipeline.hpp"
#include "tests/unit/opt/evaluator.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

constexpr std::string_view kFlowSkeleton = R"(
  extern @print(int) noread
  extern @stop() noread noreturn
  export function @main(%a: int, %b: int, %c: int, %steps: int) {
  })";
constexpr ir::FunctionId kFlowPrint{0};
constexpr ir::FunctionId kFlowStop{1};
constexpr ir::FunctionId kFlowMain{2};
constexpr size_t kIntegerCount = 3;
constexpr int64_t kStepsToRun = 25;

class FlowGenerator {
 public:
  FlowGenerator(ir::Function& function, std::mt19937_64& random)
      : function_(function),
        inputs_(function[ir::kEntryBlock].parameters),
        out_(function, ir::kEntryBlock),
        random_(random),
        is_unsigned_(pick(2) == 0) {}

  void generate() {
    for (size_t index = 0; index < kIntegerCount; ++index) {
      out_.set(ir::Variable(index), pick(2) == 0 ? inputs_[index] : constant());
    }
    out_.set(kStepsLeft, inputs_.back());
    blocks_.resize(2 + pick(5));
    for (ir::Block& block : blocks_) block = function_.add_block();
    leave();
    for (const ir::Block block : blocks_) {
      out_.move_to(block);
      spend_step();
      for (size_t count = pick(4); count > 0; --count) statement();
      leave();
    }
    ir::promote_variables(function_);
  }

 private:
  static constexpr ir::Variable kStepsLeft{kIntegerCount};

  size_t pick(size_t count) { return random_() % count; }
  Value constant() { return out_.integer(std::array{0, 0, 1, 4, 4, 4}[pick(6)]); }
  Value variable() { return out_.get(ir::Variable(pick(kIntegerCount)), ir::Type::Int); }
  Value term() { return pick(3) == 0 ? constant() : variable(); }

  // Most in one function are of one order.
  Value comparison() {
    using enum ir::Condition;
    const bool is_unsigned = is_unsigned_ != (pick(8) == 0);
    const std::array conditions =
        is_unsigned ? std::array{Below, Below, BelowOrEqual, Above, AboveOrEqual, NotEqual}
                    : std::array{Less, Less, LessOrEqual, Greater, GreaterOrEqual, Equal};
    const ir::Condition condition = conditions[pick(conditions.size())];
    const Value left = variable();
    return out_.compare(condition, left, pick(2) == 0 ? constant() : variable());
  }

  Value number() {
    using enum Opcode;
    const Value left = variable();
    switch (pick(12)) {
      case 0:
      case 1: return out_.binary(Add, left, std::array{1, 1, -1, 3}[pick(4)]);
      case 2: return out_.binary(Xor, inputs_[0], out_.get(kStepsLeft, ir::Type::Int));
      case 3: {
        const Opcode opcode = std::array{Add, Sub, And}[pick(3)];
        return out_.binary(opcode, left, term());
      }
      case 4: {
        const Opcode opcode = std::array{SDiv, UDiv, SRem, URem, LShr, AShr}[pick(6)];
        return out_.binary(opcode, left, 1 + pick(4));
      }
      case 5: {
        const Value condition = comparison();
        return out_.select(condition, left, term());
      }
      case 6: return constant();
      default: return left;
    }
  }

  void statement() {
    if (pick(3) == 0) {
      out_.call(kFlowPrint, {}, {pick(4) == 0 ? variable() : comparison()});
    } else if (pick(12) == 0) {
      out_.guard(comparison(), kFlowStop, {});
    } else {
      const Value value = number();
      out_.set(ir::Variable(pick(kIntegerCount)), value);
    }
  }

  void spend_step() {
    const Value left = out_.binary(Opcode::Add, out_.get(kStepsLeft, ir::Type::Int), -1);
    out_.set(kStepsLeft, left);
    out_.guard(out_.compare(ir::Condition::NotEqual, left, 0), kFlowStop, {});
  }

  void leave() {
    const ir::Edge first{blocks_[pick(blocks_.size())]};
    if (pick(4) == 0) return out_.jump(first);
    const Value condition = comparison();
    out_.branch(condition, first, {blocks_[pick(blocks_.size())]});
  }

  ir::Function& function_;
  std::vector<Value> inputs_;
  ir::Builder out_;
  std::mt19937_64& random_;
  bool is_unsigned_;
  std::vector<ir::Block> blocks_;
};

// Alone, range analysis sees shapes that the other passes would have tidied away.
void check_random_flow(uint64_t seed) {
  std::mt19937_64 random(seed);
  ir::Module module = ir::parse(kFlowSkeleton);
  FlowGenerator(module.functions[kFlowMain], random).generate();
  const ir::Module original = module;
  if (seed % 4 == 0) {
    run_pipeline(module, Level::O2, [](std::string_view, const auto& run) { run(); });
  } else {
    run_pass(module, "simplify-by-ranges");
  }
  ir::check(module);
  for (int trial = 0; trial < 8; ++trial) {
    constexpr std::array<int64_t, 10> kInputs{0, 1, 2, 3, 4, 5, 20, -1, INT64_MAX, INT64_MIN};
    const auto any = [&] { return kInputs[random() % kInputs.size()]; };
    const std::vector<int64_t> arguments{any(), any(), any(), kStepsToRun};
    CAPTURE(seed, arguments);
    REQUIRE(evaluate(module, kFlowMain, arguments) == evaluate(original, kFlowMain, arguments));
  }
}

}  // namespace

TEST_CASE("comparisons keep their outcomes under random control flow") {
  for (uint64_t seed = 0; seed < 200; ++seed) check_random_flow(seed);
}

TEST_CASE("comparisons keep their outcomes in many more functions", "[.long]") {
  for (uint64_t seed = 200; seed < 100'000; ++seed) check_random_flow(seed);
}

}  // namespace codegen::opt
