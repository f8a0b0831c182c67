// Generates modules of integer code with branches, loops, guards, data and recursion, and checks
// that the pipeline changes nothing that can be observed. This reaches shapes that no front end
// makes.
#include <catch2/catch.hpp>
#include <functional>
#include <random>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "codegen/ir/builder.hpp"
#include "codegen/ir/checker.hpp"
#include "codegen/ir/parser.hpp"
#include "codegen/ir/printer.hpp"
#include "codegen/ir/variables.hpp"
#include "codegen/opt/clean_up/clean_up.hpp"
#include "codegen/opt/pipeline.hpp"
#include "tests/unit/opt/evaluator.hpp"
#include "tests/unit/opt/idle_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

constexpr int64_t kEdgeValues[] = {0,  0,  1,   1,  2,  3,  4,        7,         8,
                                   63, 64, 255, -1, -2, -8, 1L << 32, INT64_MAX, INT64_MIN};
constexpr ir::FunctionId kSee{0};
constexpr ir::FunctionId kFail{1};
constexpr ir::FunctionId kFirstHelper{3};
constexpr ir::FunctionId kMain{5};

// Each half of the table is a region, and only the second is written.
constexpr ir::DataId kTable{0};
constexpr int64_t kHalfTableSize = 16;
constexpr ir::Region kReadHalf{0};
constexpr ir::Region kWrittenHalf{1};

// The first parameter bounds the depth of recursion.
constexpr std::string_view kSkeleton = R"(
  region r1
  data @table writable bytes "\01\80\ff\7f\fe\ff\ff\80\00\02\90" zeros 21
  extern @see(int) noread
  extern @fail(int) noread noreturn
  extern @overflow() noread noreturn
  on_stack_overflow @overflow
  function @f(%depth: int, %a: int, %b: int) -> int {
  }
  function @g(%depth: int, %a: int, %b: int) -> int {
  }
  export function @main(%depth: int, %a: int, %b: int) -> int {
  })";

class BodyGenerator {
 public:
  BodyGenerator(ir::Module& module, ir::FunctionId self, std::mt19937_64& random)
      : self_(self),
        function_(module.functions[self]),
        out_(function_, ir::kEntryBlock),
        random_(random) {}

  void generate() {
    const std::vector<Value> parameters = function_[ir::kEntryBlock].parameters;
    depth_ = parameters[0];
    out_.set(ir::Variable(0), parameters[1]);
    out_.set(ir::Variable(1), parameters[2]);
    out_.set(ir::Variable(2), out_.binary(Opcode::Xor, parameters[1], parameters[2]));
    set_index(parameters[1]);
    when(out_.compare(pick(2) == 0 ? ir::Condition::LessOrEqual : ir::Condition::Equal, depth_, 0),
         [&] { leave(number(1)); });
    if (self_ != kMain && pick(4) == 0) {
      const Value first = call(self_);
      leave(combine(first, call(self_)));
    }
    statements(self_ == kMain ? 3 : pick(3));
    if (self_ == kMain) {
      statements(3);
      step_index();
    }
    leave(pick(2) == 0 ? number(2) : combine(number(1), call()));
    ir::promote_variables(function_);
  }

 private:
  static constexpr size_t kNumbers = 4;
  static constexpr ir::Variable kFlag{kNumbers};
  static constexpr ir::Variable kIndex{kNumbers + 1};
  static constexpr ir::Variable kScaledIndex{kNumbers + 2};  // Always the index times eight.
  static constexpr ir::Variable kFirstCounter{kNumbers + 3};

  size_t pick(size_t count) { return random_() % count; }
  Value constant() { return out_.integer(kEdgeValues[pick(std::size(kEdgeValues))]); }
  ir::Width width() { return static_cast<ir::Width>(pick(7)); }
  Value variable() { return out_.get(ir::Variable(pick(kNumbers)), ir::Type::Int); }

  Value combine(Value a, Value b) {
    using enum Opcode;
    constexpr Opcode kOpcodes[] = {Add, Add, Add, Sub, Sub, Mul, And, Or, Xor, Shl, LShr, AShr};
    if (pick(3) == 0) std::swap(a, b);
    return out_.binary(kOpcodes[pick(std::size(kOpcodes))], a, b);
  }

  Value divide(Value dividend) {
    constexpr Opcode kOpcodes[] = {Opcode::SDiv, Opcode::UDiv, Opcode::SRem, Opcode::URem};
    const Opcode opcode = kOpcodes[pick(std::size(kOpcodes))];
    return out_.binary(opcode, dividend, 1 + pick(8));
  }

  Value number(size_t depth) {
    if (depth == 0) return pick(3) == 0 ? constant() : variable();
    const Value inner = number(depth - 1);
    switch (pick(12)) {
      case 0: return out_.extend(inner, width());
      case 1: return divide(inner);
      case 2: {
        const Value condition = truth(depth - 1);
        return out_.select(condition, inner, number(0));
      }
      case 3: return truth(depth - 1);
      case 4:
      case 5: return combine(inner, constant());
      case 6: return inner;
      case 7: return out_.load(ir::Type::Int, address_in(pick(2) == 0 ? kReadHalf : kWrittenHalf));
      default: return combine(inner, number(pick(depth)));
    }
  }

  // Mostly a truth value, but any number is a condition.
  Value truth(size_t depth) {
    const size_t choice = pick(depth == 0 ? 5 : 10);
    if (choice == 0) return out_.get(kFlag, ir::Type::Int);
    if (choice == 1 && pick(2) == 0) return number(depth);
    if (choice < 5) return comparison(number(depth));
    if (choice == 5) return out_.binary(Opcode::Xor, truth(depth - 1), 1);
    const Opcode connective = pick(2) == 0 ? Opcode::And : Opcode::Or;
    const Value subject = variable();
    Value all = choice < 8 ? truth(depth - 1) : comparison(subject);
    for (size_t more = 1 + pick(2); more > 0; --more) {
      all = out_.binary(connective, all, choice < 8 ? truth(0) : comparison(subject));
    }
    return all;
  }

  Value comparison(Value left) {
    const auto condition = static_cast<ir::Condition>(pick(pick(2) == 0 ? 2 : 10));
    return out_.compare(condition, left, pick(3) == 0 ? variable() : constant());
  }

  ir::MemoryAddress address_in(ir::Region half) {
    const auto offset = static_cast<int64_t>(pick(kHalfTableSize - sizeof(int64_t) + 1));
    return {.base = function_.address(ir::Type::Int, kTable),
            .offset = half.index() * kHalfTableSize + offset,
            .region = half,
            .width = width()};
  }

  Value call() { return call(ir::FunctionId(kFirstHelper.index() + pick(2))); }
  Value call(ir::FunctionId callee) {
    return out_.call(callee, {ir::Type::Int},
                     {out_.binary(Opcode::Sub, depth_, 1), number(0), number(1)})[0];
  }

  void leave(Value result) {
    out_.return_values({result});
    out_.move_to(function_.add_block());
  }

  void when(
      Value condition, const std::function<void()>& then,
      const std::function<void()>& otherwise = [] {}) {
    const ir::Block yes = function_.add_block();
    const ir::Block no = function_.add_block();
    const ir::Block join = function_.add_block();
    out_.branch(condition, {yes}, {no});
    out_.move_to(yes);
    then();
    out_.jump({join});
    out_.move_to(no);
    otherwise();
    out_.jump({join});
    out_.move_to(join);
  }

  void loop(size_t depth) {
    const ir::Variable count(kFirstCounter.index() + depth);
    const ir::Block header = function_.add_block();
    out_.set(count, out_.integer(0));
    out_.jump({header});
    out_.move_to(header);
    const Value so_far = out_.get(count, ir::Type::Int);
    const Value in_range = out_.compare(ir::Condition::Less, so_far, 1 + pick(4));
    when(out_.binary(Opcode::And, in_range, truth(0)), [&] {
      statements(depth - 1);
      out_.set(count, out_.binary(Opcode::Add, so_far, 1));
      out_.jump({header});
      out_.move_to(function_.add_block());
    });
  }

  void dispatch(Value subject, size_t cases) {
    if (cases == 0) return;
    when(
        out_.compare(ir::Condition::Equal, subject, pick(9) - 1), [&] { statement(0); },
        [&] { dispatch(subject, cases - 1); });
  }

  void step_index() {
    out_.call(kSee, {}, {out_.get(kScaledIndex, ir::Type::Int)});
    const Value previous = out_.get(kIndex, ir::Type::Int);
    out_.call(kSee, {}, {previous});
    set_index(combine(previous, variable()));
  }

  void set_index(Value index) {
    out_.set(kIndex, index);
    out_.set(kScaledIndex, out_.binary(Opcode::Shl, index, 3));
  }

  // The inner condition is a truth value only under the outer one, which it may be moved ahead of.
  void test_small_number(const std::function<void()>& then) {
    const Value subject = variable();
    when(out_.compare(ir::Condition::Below, subject, 2), [&] { when(subject, then); });
  }

  void statements(size_t depth) {
    for (size_t count = 1 + pick(depth + 2); count > 0; --count) statement(depth);
  }

  void statement(size_t depth) {
    const auto inner = [&] { statements(depth - 1); };
    const ir::Variable target(pick(kNumbers));
    switch (pick(depth == 0 ? 8 : 19)) {
      case 0: out_.call(kSee, {}, {number(2)}); return;
      case 1: return out_.set(kFlag, pick(2) == 0 ? truth(1) : out_.integer(pick(2)));
      case 2: return step_index();
      case 8: return out_.set(target, call());
      case 9: return when(truth(1), inner, inner);
      case 10:
      case 11: return when(truth(0), inner);
      case 12:
      case 13: return loop(depth);
      case 14: return dispatch(variable(), 6);
      case 15: return when(truth(1), [&] { leave(pick(2) == 0 ? call() : variable()); });
      case 16: {
        const Value condition =
            out_.binary(Opcode::Or, truth(1), out_.compare(ir::Condition::Less, depth_, 3));
        return out_.guard(condition, kFail, {variable()});
      }
      case 17: {
        const Value value = number(1);
        return out_.store(address_in(kWrittenHalf), value);
      }
      case 18: return test_small_number(inner);
      default: return out_.set(target, number(pick(4)));
    }
  }

  ir::FunctionId self_;
  ir::Function& function_;
  ir::Builder out_;
  std::mt19937_64& random_;
  Value depth_;
};

// No pass may rely on those before it, since a giant function skips most of the clean-ups.
void optimise_in_any_order(ir::Module& module, std::mt19937_64& random) {
  std::vector<std::string_view> names = pass_names();
  for (const Pass& step : clean_up_passes()) names.push_back(step.name);
  for (int count = 0; count < 20; ++count) run_pass(module, names[random() % names.size()]);
}

void check_random_module(uint64_t seed, PassNames& idle) {
  CAPTURE(seed);
  std::mt19937_64 random(seed);
  ir::Module module = ir::parse(kSkeleton);
  for (const ir::FunctionId id : module.functions.ids()) {
    if (module.functions[id].has_body()) BodyGenerator(module, id, random).generate();
  }
  const ir::Module original = module;
  if (seed % 3 == 0) {
    optimise_in_any_order(module, random);
  } else {
    optimise_watching(module, idle);
  }
  ir::check(module);
  for (int trial = 0; trial < 20; ++trial) {
    const auto any = [&] { return kEdgeValues[random() % std::size(kEdgeValues)]; };
    const std::vector<int64_t> arguments{1 + trial % 3, any(), any()};
    CAPTURE(arguments);
    REQUIRE(evaluate(module, kMain, arguments) == evaluate(original, kMain, arguments));
  }
}

}  // namespace

TEST_CASE("the pipeline keeps the meaning of random modules") {
  PassNames idle{"convert-ifs",         "expand-divisions",   "fold-data-loads",
                 "form-switches",       "inline-calls",       "inline-early-exits",
                 "merge-comparisons",   "recursion-to-loops", "rederive-parameters",
                 "simplify-signatures", "sink-values",        "split-conditions",
                 "thread-jumps",        "unroll-recursion"};
  for (uint64_t seed = 0; seed < 45 || (!idle.empty() && seed < 300); ++seed) {
    check_random_module(seed, idle);
  }
  CAPTURE(idle);
  CHECK(idle.empty());
}

TEST_CASE("the pipeline keeps the meaning of many more random modules", "[.long]") {
  PassNames none;
  for (uint64_t seed = 45; seed < 10000; ++seed) check_random_module(seed, none);
}

}  // namespace codegen::opt
