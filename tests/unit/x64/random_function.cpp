#include "tests/unit/x64/random_function.hpp"

#include <cmath>
#include <initializer_list>
#include <optional>
#include <random>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "codegen/ir/builder.hpp"
#include "codegen/ir/parser.hpp"
#include "codegen/ir/variables.hpp"

namespace codegen::x64::testing {
namespace {

using ir::Opcode;
using ir::Type;
using ir::Value;
using ir::Width;

constexpr ir::FunctionId kMix{0};
constexpr ir::FunctionId kHalve{1};
constexpr ir::FunctionId kTrap{2};
constexpr size_t kExternalCount = 3;
constexpr std::string_view kExternals = R"(
  extern @mix(int, int) -> int
  extern @halve(f64) -> f64
  extern @trap(int, int, int, int, int, int, int, int) noreturn
)";

constexpr int64_t kF32Area = kAreaSize;
constexpr int64_t kF64Area = 2 * kAreaSize;
constexpr int64_t kLaneArea = 3 * kAreaSize;

Type lane_type(Type type) {
  if (type == Type::F32x4) return Type::F32;
  if (type == Type::F64x2) return Type::F64;
  return type == Type::I64x2 ? Type::Int : type;
}

class Dice {
 public:
  explicit Dice(uint32_t seed) : engine_(seed) {}

  int64_t bits() { return static_cast<int64_t>(engine_()); }
  int64_t below(size_t limit) { return static_cast<int64_t>(engine_() % limit); }
  bool one_in(size_t odds) { return below(odds) == 0; }
  template <typename T>
  T pick(std::initializer_list<T> options) {
    return options.begin()[below(options.size())];
  }
  Type type() {
    if (one_in(8)) return pick({Type::I64x2, Type::F32x4, Type::F64x2});
    return pick({Type::Int, Type::Int, Type::Int, Type::Int, Type::F64, Type::F64, Type::F32});
  }

 private:
  std::mt19937_64 engine_;
};

class FunctionGenerator {
 public:
  FunctionGenerator(const ir::Module& module, ir::Function& function, Dice& dice)
      : module_(module), function_(function), dice_(dice), ir_(function, function.add_block()) {}

  void run(uint32_t length) {
    for (const Type type : function_.signature.parameters) {
      const Value parameter = function_.add_parameter(ir::kEntryBlock, type);
      if (memory_) {
        declare(parameter);
      } else {
        memory_ = parameter;
      }
    }
    for (int64_t count = dice_.below(dice_.pick({4, 16, 60})); count > 0; --count) {
      declare(expression(dice_.type(), 1));
    }
    fuel_ = ir::Variable(variables_.size());
    ir_.set(fuel_, ir_.integer(12));
    for (uint32_t round = 0; round < length; ++round) statements(3);
    leave();
    ir::promote_variables(function_);
  }

 private:
  void declare(Value value) {
    ir_.set(ir::Variable(variables_.size()), value);
    variables_.push_back(ir_.type_of(value));
  }

  std::optional<ir::Variable> variable_of(Type type) {
    const size_t start = dice_.below(variables_.size() + 1);
    for (size_t step = 0; step < variables_.size(); ++step) {
      const size_t index = (start + step) % variables_.size();
      if (variables_[index] == type) return ir::Variable(index);
    }
    return std::nullopt;
  }

  // Expressions -----------------------------------------------------------------------------------

  Value constant(Type type) {
    if (ir::is_vector(type)) return ir_.convert(Opcode::Splat, type, constant(lane_type(type)));
    if (ir::is_float(type)) {
      return ir_.real(type, dice_.pick<double>({0, -0.0, 1, 2.5, -7, 1e10, 0.1, 3, 9, NAN}));
    }
    if (dice_.one_in(6)) return ir_.integer(dice_.bits());
    if (dice_.one_in(2)) return ir_.integer(dice_.below(12) - 2);
    return ir_.integer(dice_.pick<int64_t>(
        {0, 24, 40, 127, 128, 255, 65535, -128, INT32_MAX, INT32_MIN, UINT32_MAX, INT64_MIN}));
  }

  ir::MemoryAddress address(Type type) {
    const Type lane = lane_type(type);
    ir::MemoryAddress place{.base = memory_, .region = ir::Region(0)};
    if (ir::is_float(lane)) place.offset = lane == Type::F32 ? kF32Area : kF64Area;
    if (type == Type::Int && dice_.one_in(2)) place.width = width();
    place.offset += 8 * dice_.below(4);
    if (dice_.one_in(2)) return place;
    place.index = ir_.binary(Opcode::And, expression(Type::Int, 0), 3);
    if (dice_.one_in(3)) place.index = ir_.binary(Opcode::Add, place.index, 1);
    const int64_t stride =
        lane == Type::Int ? dice_.pick({1, 2, 3, 4, 8, 24}) : dice_.pick({8, 40});
    place.index = ir_.binary(Opcode::Mul, place.index, stride);
    return place;
  }

  Width width() { return static_cast<Width>(1 + dice_.below(6)); }

  Value condition(int depth) {
    if (depth > 0 && dice_.one_in(4)) {
      const Value first = condition(depth - 1);
      const Value second = condition(depth - 1);
      return ir_.binary(dice_.pick({Opcode::And, Opcode::Or, Opcode::Xor}), first, second);
    }
    if (dice_.one_in(8)) return expression(Type::Int, 0);
    const Type type = lane_type(dice_.type());
    const auto relation = static_cast<ir::Condition>(dice_.below(type == Type::Int ? 10 : 6));
    const Value left = expression(type, depth);
    return ir_.compare(relation, left, dice_.one_in(4) ? ir_.zero(type) : expression(type, 0));
  }

  Value expression(Type type, int depth) {
    if (depth <= 0) {
      const std::optional<ir::Variable> variable = variable_of(type);
      if (dice_.one_in(4)) return constant(type);
      if (!variable || dice_.one_in(5)) {
        return depth < 0 ? constant(type) : ir_.load(type, address(type));
      }
      return ir_.get(*variable, type);
    }
    if (dice_.one_in(8)) return choice(type, depth - 1);
    if (dice_.one_in(5)) return conversion(type, depth - 1);
    const Value left = expression(type, depth - 1);
    if (ir::is_float(lane_type(type)) && dice_.one_in(5)) {
      return ir_.unary(dice_.pick({Opcode::FNeg, Opcode::FNeg, Opcode::Sqrt}), left);
    }
    return combine(left, expression(type, static_cast<int>(dice_.below(depth))));
  }

  Value combine(Value left, Value right) {
    using enum Opcode;
    const Type type = ir_.type_of(left);
    if (ir::is_float(lane_type(type))) {
      return ir_.binary(dice_.pick({FAdd, FAdd, FSub, FMul, FDiv}), left, right);
    }
    if (type == Type::I64x2 && dice_.one_in(2)) {
      return ir_.binary(dice_.pick({UpperLanes, MinBytes, ByteDistance}), left, right);
    }
    if (type == Type::I64x2 || !dice_.one_in(3)) {
      return ir_.binary(dice_.pick({Add, Add, Add, Sub, And, Or, Xor}), left, right);
    }
    if (!dice_.one_in(4)) {
      return ir_.binary(dice_.pick({Mul, Mul, SMulHigh, UMulHigh, Shl, LShr, AShr}), left, right);
    }
    const Value divisor = ir_.binary(Or, ir_.binary(And, right, ~int64_t{1}), 2);
    return ir_.binary(dice_.pick({SDiv, UDiv, SRem, URem}), left, divisor);
  }

  Value choice(Type type, int depth) {
    const Value a = expression(type, depth);
    const Value b = expression(type, 0);
    if (ir::is_vector(type) || dice_.one_in(2)) return ir_.select(condition(depth), a, b);
    const Value order = ir_.compare(static_cast<ir::Condition>(dice_.below(6)), a, b);
    const Value first = ir_.select(order, a, b);
    return combine(first, ir_.select(order, b, a));
  }

  Value conversion(Type type, int depth) {
    if (ir::is_vector(type)) {
      return ir_.convert(Opcode::Splat, type, expression(lane_type(type), depth));
    }
    if (type != Type::Int) {
      const Opcode opcode = dice_.pick({Opcode::IntToFloat, Opcode::Bitcast, Opcode::FloatResize});
      const Type other_float = type == Type::F32 ? Type::F64 : Type::F32;
      const Type from = opcode == Opcode::FloatResize ? other_float : Type::Int;
      return ir_.convert(opcode, type, expression(from, depth));
    }
    switch (dice_.below(5)) {
      case 0: return condition(depth);
      case 1: return digest(expression(dice_.type(), depth));
      case 2: return ir_.convert(Opcode::FirstLane, type, expression(Type::I64x2, depth));
      case 3: {
        const Value real = expression(dice_.pick({Type::F32, Type::F64}), depth);
        return ir_.convert(Opcode::FloatToInt, type, real);
      }
      default: {
        const Width kept = width();
        return ir_.extend(expression(type, depth), kept);
      }
    }
  }

  // An integer that depends on the whole value, but not on the bits of a NaN.
  Value digest(Value value) {
    const Type type = ir_.type_of(value);
    if (type == Type::Int) return value;
    if (ir::is_float(type)) {
      const Value is_number = ir_.compare(ir::Condition::Equal, value, value);
      return ir_.convert(Opcode::Bitcast, Type::Int, ir_.select(is_number, value, ir_.zero(type)));
    }
    ir::MemoryAddress lane{.base = memory_, .offset = kLaneArea, .region = ir::Region(0)};
    ir_.store(lane, value);
    Value sum = ir_.integer(0);
    for (; lane.offset < kLaneArea + 16; lane.offset += ir::size_in_bytes(lane_type(type))) {
      sum = accumulate(sum, ir_.load(lane_type(type), lane));
    }
    return sum;
  }

  Value accumulate(Value sum, Value value) {
    const Value scaled = ir_.binary(Opcode::Mul, sum, 3);
    return ir_.binary(Opcode::Add, scaled, digest(value));
  }

  // Statements ------------------------------------------------------------------------------------

  void assign(Value value) {
    if (const auto variable = variable_of(ir_.type_of(value))) ir_.set(*variable, value);
  }

  void statements(int depth) {
    for (int64_t count = 1 + dice_.below(depth + 3); count > 0; --count) {
      switch (dice_.below(depth > 0 ? 13 : 7)) {
        case 0: store(); break;
        case 1: dice_.one_in(3) ? guard() : call(); break;
        case 2: exchange(); break;
        case 7:
        case 8: loop(depth - 1); break;
        case 9:
        case 10: alternatives(depth - 1); break;
        case 11: jump_back(); break;
        case 12: early_exit(); break;
        default: assign(expression(dice_.type(), static_cast<int>(dice_.below(3))));
      }
    }
  }

  void store() {
    const Type type = dice_.type();
    const ir::MemoryAddress place = address(type);
    Value value = expression(type, static_cast<int>(dice_.below(2)));
    if (dice_.one_in(2)) value = combine(ir_.load(type, place), value);
    ir_.store(place, value);
  }

  void exchange() {
    const Type type = dice_.type();
    const auto a = variable_of(type);
    const auto b = variable_of(type);
    if (!a || !b) return;
    const Value held = ir_.get(*a, type);
    ir_.set(*a, ir_.get(*b, type));
    ir_.set(*b, held);
  }

  std::vector<Value> arguments_for(ir::FunctionId callee) {
    std::vector<Value> arguments;
    for (const Type type : module_.functions[callee].signature.parameters) {
      arguments.push_back(expression(type, 0));
    }
    if (callee.index() >= kExternalCount) arguments[0] = memory_;
    return arguments;
  }

  void call() {
    ir::FunctionId callee(dice_.below(module_.functions.size()));
    if (callee == kTrap) callee = dice_.pick({kMix, kHalve});
    const std::vector<Type>& types = module_.functions[callee].signature.results;
    for (const Value result : ir_.call(callee, types, arguments_for(callee))) assign(result);
  }

  void guard() {
    const Value masked = ir_.binary(Opcode::And, expression(Type::Int, 1), 63);
    Value likely = ir_.compare(ir::Condition::NotEqual, masked, 37);
    if (dice_.one_in(3)) likely = ir_.binary(Opcode::Or, condition(0), likely);
    ir_.guard(likely, kTrap, arguments_for(kTrap));
  }

  // Uses up some fuel, and says whether there was any.
  Value burn_fuel() {
    const Value rest = ir_.binary(Opcode::Sub, ir_.get(fuel_, Type::Int), 1);
    ir_.set(fuel_, rest);
    return ir_.compare(ir::Condition::Greater, rest, 0);
  }

  ir::Block start_block() {
    const ir::Block block = function_.add_block();
    ir_.jump({block});
    ir_.move_to(block);
    labels_.push_back(block);
    return block;
  }

  void branch_or_continue(Value is_taken, ir::Block target) {
    const ir::Block next = function_.add_block();
    ir_.branch(is_taken, {target}, {next});
    ir_.move_to(next);
  }

  void loop(int depth) {
    const ir::Block header = start_block();
    statements(depth);
    const Value has_fuel = burn_fuel();
    branch_or_continue(ir_.binary(Opcode::And, has_fuel, condition(0)), header);
  }

  // Into the middle of an earlier loop or alternative, as likely as not.
  void jump_back() {
    if (!labels_.empty()) branch_or_continue(burn_fuel(), labels_[dice_.below(labels_.size())]);
  }

  void early_exit() {
    const ir::Block exit = function_.add_block();
    branch_or_continue(condition(1), exit);
    const ir::Block next = ir_.block();
    ir_.move_to(exit);
    if (dice_.one_in(12)) {
      ir_.call(kTrap, {}, arguments_for(kTrap));
      ir_.unreachable();
    } else {
      leave();
    }
    ir_.move_to(next);
  }

  void alternatives(int depth) {
    const ir::Block join = function_.add_block();
    std::vector<ir::Edge> edges(dice_.one_in(4) ? 1 + dice_.below(7) : 2);
    for (ir::Edge& edge : edges) edge.target = dice_.one_in(3) ? join : function_.add_block();
    if (edges.size() == 2) {
      ir_.branch(condition(2), edges[0], edges[1]);
    } else {
      ir_.switch_on(ir_.binary(Opcode::SRem, expression(Type::Int, 0), 8), edges);
    }
    for (const ir::Edge& edge : edges) {
      if (edge.target == join) continue;
      function_[edge.target].is_cold = dice_.one_in(4);
      labels_.push_back(edge.target);
      ir_.move_to(edge.target);
      statements(edges.size() > 2 ? 0 : depth);
      ir_.jump({join});
    }
    ir_.move_to(join);
  }

  void leave() {
    Value sum = ir_.integer(0);
    const size_t stride = dice_.pick({1, 1, 2, 50});
    for (size_t index = 0; index < variables_.size(); index += stride) {
      sum = accumulate(sum, ir_.get(ir::Variable(index), variables_[index]));
    }
    std::vector<Value> results;
    for (const Type type : function_.signature.results) {
      results.push_back(results.empty() ? sum : expression(type, 0));
    }
    ir_.return_values(std::move(results));
  }

  const ir::Module& module_;
  ir::Function& function_;
  Dice& dice_;
  ir::Builder ir_;
  Value memory_;
  ir::Variable fuel_;
  std::vector<Type> variables_;
  std::vector<ir::Block> labels_;
};

}  // namespace

ir::Module random_module(uint32_t seed, uint32_t length) {
  Dice dice(seed);
  ir::Module module = ir::parse(kExternals);
  module.regions.resize(1);
  for (int64_t remaining = dice.below(3); remaining >= 0; --remaining) {
    ir::Function function;
    function.name = remaining == 0 ? "main" : "helper" + std::to_string(remaining);
    function.signature = {{Type::Int, Type::Int}, {Type::Int}};
    if (remaining == 0) {
      function.linkage = ir::Linkage::Exported;
    } else {
      for (int64_t count = dice.below(dice.pick({3, 30})); count > 0; --count) {
        function.signature.parameters.push_back(dice.type());
      }
      for (int64_t count = dice.below(3); count > 0; --count) {
        function.signature.results.push_back(dice.type());
      }
    }
    FunctionGenerator(module, function, dice).run(length);
    module.functions.add(std::move(function));
  }
  return module;
}

}  // namespace codegen::x64::testing
