// Generates modules of integer code with branches, loops, guards and recursion, and checks that the
// pipeline changes nothing that can be observed. This reaches shapes that no front end makes.
#include <catch2/catch.hpp>
#include <random>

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

constexpr int64_t kEdgeValues[] = {0,  0,  1,   1,  2,  3,  4,        7,         8,
                                   63, 64, 255, -1, -2, -8, 1L << 32, INT64_MAX, INT64_MIN};
constexpr ir::FunctionId kSee{0};
constexpr ir::FunctionId kFail{1};
constexpr ir::FunctionId kMain{5};

// The first parameter bounds the depth of recursion.
constexpr std::string_view kSkeleton = R"(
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
    when(out_.compare(pick(2) == 0 ? ir::Condition::LessOrEqual : ir::Condition::Equal, depth_, 0),
         [&] { leave(number(1)); });
    statements(self_ == kMain ? 3 : pick(3));
    leave(pick(2) == 0 ? number(2) : combine(number(1), call()));
    ir::promote_variables(function_);
  }

 private:
  static constexpr size_t kNumbers = 4;
  static constexpr ir::Variable kFlag{kNumbers};

  size_t pick(size_t count) { return random_() % count; }
  Value constant() { return out_.integer(kEdgeValues[pick(std::size(kEdgeValues))]); }
  Value variable() { return out_.get(ir::Variable(pick(kNumbers)), ir::Type::Int); }

  Value combine(Value a, Value b) {
    using enum Opcode;
    constexpr Opcode kOpcodes[] = {Add, Add, Add, Sub, Sub, Mul, And, Or, Xor, Shl, LShr, AShr};
    if (pick(3) == 0) std::swap(a, b);
    return out_.binary(kOpcodes[pick(std::size(kOpcodes))], a, b);
  }

  Value number(size_t depth) {
    if (depth == 0) return pick(3) == 0 ? constant() : variable();
    const Value inner = number(depth - 1);
    switch (pick(10)) {
      case 0: return out_.extend(inner, static_cast<ir::Width>(pick(7)));
      case 1:
        return out_.binary(static_cast<Opcode>(static_cast<int>(Opcode::SDiv) + pick(4)), inner,
                           1 + pick(8));
      case 2: {
        const Value condition = truth(depth - 1);
        return out_.select(condition, inner, number(0));
      }
      case 3: return truth(depth - 1);
      case 4:
      case 5: return combine(inner, constant());
      case 6: return inner;
      default: return combine(inner, number(pick(depth)));
    }
  }

  Value truth(size_t depth) {
    const size_t choice = pick(depth == 0 ? 5 : 10);
    if (choice == 0) return out_.get(kFlag, ir::Type::Int);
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

  Value call() {
    const ir::FunctionId callee(3 + pick(2));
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
    const ir::Variable count(kFlag.index() + depth);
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

  void statements(size_t depth) {
    for (size_t count = 1 + pick(depth + 2); count > 0; --count) statement(depth);
  }

  void statement(size_t depth) {
    const auto inner = [&] { statements(depth - 1); };
    const ir::Variable target(pick(kNumbers));
    switch (pick(depth == 0 ? 8 : 17)) {
      case 0: out_.call(kSee, {}, {number(2)}); return;
      case 1: return out_.set(kFlag, pick(2) == 0 ? truth(1) : out_.integer(pick(2)));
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
      default: return out_.set(target, number(pick(4)));
    }
  }

  ir::FunctionId self_;
  ir::Function& function_;
  ir::Builder out_;
  std::mt19937_64& random_;
  Value depth_;
};

void check_random_module(uint64_t seed) {
  CAPTURE(seed);
  std::mt19937_64 random(seed);
  ir::Module module = ir::parse(kSkeleton);
  for (const ir::FunctionId id : module.functions.ids()) {
    if (module.functions[id].has_body()) BodyGenerator(module, id, random).generate();
  }
  const ir::Module original = module;
  run_pipeline(module, Level::O2, [](std::string_view, const auto& run) { run(); });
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
  for (uint64_t seed = 0; seed < 30; ++seed) check_random_module(seed);
}

TEST_CASE("the pipeline keeps the meaning of many more random modules", "[.long]") {
  for (uint64_t seed = 30; seed < 10000; ++seed) check_random_module(seed);
}

}  // namespace codegen::opt
