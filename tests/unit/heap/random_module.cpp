// Functions are written with mutable variables, which become block parameters. Every block spends
// some of its function's fuel, and a function calls only earlier ones.
#include "tests/unit/heap/random_module.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "codegen/ir/builder.hpp"
#include "codegen/ir/parser.hpp"
#include "codegen/ir/variables.hpp"

namespace codegen::testing {
namespace {

using ir::Block;
using ir::Condition;
using ir::Opcode;
using ir::Type;
using ir::Value;

constexpr const char* kExternals = R"(
  extern @print(int) noread
  extern @show(ref)
  extern @fail(ref) noreturn
)";
constexpr ir::FunctionId kPrint{0};
constexpr ir::FunctionId kShow{1};
constexpr ir::FunctionId kFail{2};
constexpr size_t kExternalCount = 3;

// An object holds a pair of Refs in one region, a Ref in another, a pair of Ints, and a byte.
constexpr int64_t kRefPairOffset = 8;
constexpr int64_t kLoneRefOffset = 24;
constexpr int64_t kIntPairOffset = 32;
constexpr int64_t kByteOffset = 48;
constexpr int64_t kObjectSize = 56;
constexpr size_t kRegionCount = 4;

constexpr uint32_t kRefVariables = 4;
constexpr ir::Variable kNumber{kRefVariables};
constexpr ir::Variable kFuel{kRefVariables + 1};

class FunctionWriter {
 public:
  FunctionWriter(std::mt19937& random, ir::Function& function, const ir::Module& module)
      : random_(random), function_(function), out_(function), module_(module) {
    // Leaving out some kinds of statement gives functions in which little escapes or changes.
    const size_t variety = 1 + below(4);
    for (const Statement kind : kStatements) {
      if (below(5) < variety) statements_.push_back(kind);
    }
    if (function.signature.results.empty()) statements_.push_back(&FunctionWriter::call);
    uses_guards_ = below(2) == 0;
    passes_new_objects_ = below(2) == 0;
  }

  void write() {
    out_.move_to(function_.add_block());
    for (uint32_t i = 0; i < kRefVariables; ++i) {
      const bool is_parameter = i < function_.signature.parameters.size();
      out_.set(ir::Variable(i), is_parameter ? function_.add_parameter(ir::kEntryBlock, Type::Ref)
                                             : new_tree(below(3)));
    }
    out_.set(kFuel, out_.integer(12));
    blocks_.resize(1 + below(6));
    for (Block& block : blocks_) block = function_.add_block();
    exit_ = function_.add_block();
    out_.jump({blocks_[0]});
    for (const Block block : blocks_) write_block(block);
    write_exit();
    ir::promote_variables(function_);
  }

 private:
  using Statement = void (FunctionWriter::*)();

  size_t below(size_t bound) { return random_() % bound; }
  Value ref() { return out_.get(ir::Variable(below(kRefVariables)), Type::Ref); }
  void assign(Value value) { out_.set(ir::Variable(below(kRefVariables)), value); }
  Value number() { return out_.get(kNumber, Type::Int); }
  Value varying_bits(int64_t mask) {
    return out_.binary(Opcode::And, out_.binary(Opcode::Add, number(), out_.get(kFuel, Type::Int)),
                       mask);
  }
  Value condition() { return out_.compare(Condition::Equal, varying_bits(1 + below(3)), 0); }
  Value new_object() { return out_.allocate(out_.integer(kObjectSize), 2); }

  Value new_tree(size_t depth) {
    const Value root = new_object();
    if (depth == 0) return root;
    out_.store({root, {}, kRefPairOffset, ir::Region(0)}, new_tree(depth - 1));
    out_.store({root, {}, kLoneRefOffset, ir::Region(1)}, new_tree(depth - 1));
    return root;
  }

  void write_block(Block block) {
    out_.move_to(block);
    const Value fuel = out_.binary(Opcode::Add, out_.get(kFuel, Type::Int), -1);
    out_.set(kFuel, fuel);
    const Block body = function_.add_block();
    out_.branch(out_.compare(Condition::Equal, fuel, 0), {exit_}, {body});
    out_.move_to(body);
    for (size_t count = below(6); count > 0; --count) statement();

    const auto edge = [&] { return ir::Edge{blocks_[below(blocks_.size())]}; };
    const size_t way = below(40);
    if (way == 0) {
      out_.call(kFail, {}, {ref()});
      out_.unreachable();
    } else if (way < 10) {
      out_.switch_on(varying_bits(3), {edge(), edge(), edge()});
    } else if (way < 30) {
      const Value test = condition();
      const ir::Edge if_true = edge();
      out_.branch(test, if_true, edge());
    } else {
      out_.jump(edge());
    }
  }

  void write_exit() {
    out_.move_to(exit_);
    load_number();
    out_.call(kPrint, {}, {number()});
    if (below(4) == 0) show();
    std::vector<Value> results(function_.signature.results.size());
    for (Value& result : results) result = below(2) == 0 ? ref() : constructed();
    out_.return_values(results);
  }

  template <typename Body>
  void if_present(Value object, Body body) {
    const Block present = function_.add_block();
    const Block next = function_.add_block();
    out_.branch(out_.compare(Condition::NotEqual, object, 0), {present}, {next});
    out_.move_to(present);
    body();
    out_.jump({next});
    out_.move_to(next);
  }

  // Runs `use(object)` with a variable's object, if it is not null.
  template <typename Use>
  void with_object(Use use) {
    const Value object = ref();
    if (!uses_guards_) return if_present(object, [&] { use(object); });
    const Value is_present = out_.compare(Condition::NotEqual, object, 0);
    out_.guard(is_present, kFail, {below(2) == 0 ? object : out_.zero(Type::Ref)});
    use(object);
  }

  Value pair_index() { return below(4) == 0 ? varying_bits(8) : out_.integer(8 * below(2)); }
  ir::MemoryAddress ref_cell(Value object) {
    if (below(2) == 0) return {object, pair_index(), kRefPairOffset, ir::Region(0)};
    return {object, {}, kLoneRefOffset, ir::Region(1)};
  }
  ir::MemoryAddress number_cell(Value object) {
    if (below(2) == 0) return {object, pair_index(), kIntPairOffset, ir::Region(2)};
    return {object, {}, kByteOffset, ir::Region(3), below(2) == 0 ? ir::Width::I8 : ir::Width::U8};
  }
  void mix(Value value) { out_.set(kNumber, out_.binary(Opcode::Add, number(), value)); }

  void statement() { (this->*statements_[below(statements_.size())])(); }
  void allocate() { assign(new_object()); }
  void construct() { assign(constructed()); }
  Value constructed() {
    const Value object = new_object();
    out_.store(number_cell(object), out_.binary(Opcode::Add, varying_bits(255), 100));
    if (below(2) == 0) out_.store(ref_cell(object), below(2) == 0 ? ref() : new_object());
    return object;
  }
  void copy() { assign(below(8) == 0 ? out_.zero(Type::Ref) : ref()); }
  void select() {
    const std::array operands{condition(), ref(), ref()};
    assign(out_.select(operands[0], operands[1], operands[2]));
  }
  void compare() {
    const Value left = ref();
    mix(out_.compare(Condition::Equal, left, ref()));
  }
  void load_ref() {
    with_object([&](Value object) {
      const Value child = out_.load(Type::Ref, ref_cell(object));
      if_present(child, [&] { assign(child); });
    });
  }
  // Uses a child or grandchild after other statements, which may have cut it off.
  void hold_descendant() {
    if (nesting_ == 2) return;
    ++nesting_;
    with_object([&](Value object) {
      const Value child = out_.load(Type::Ref, ref_cell(object));
      if_present(child, [&] {
        const Value held = below(2) == 0 ? child : out_.load(Type::Ref, ref_cell(child));
        if_present(ref(), [&] { out_.store(ref_cell(object), out_.zero(Type::Ref)); });
        statement();
        out_.call(kShow, {}, {held});
      });
    });
    --nesting_;
  }
  void store_ref() {
    with_object([&](Value object) {
      const ir::MemoryAddress cell = ref_cell(object);
      out_.store(cell, below(3) == 0 ? new_object() : ref());
    });
  }
  void swap_refs() {
    with_object([&](Value object) {
      const std::array cells{ref_cell(object), ref_cell(object)};
      const std::array contents{out_.load(Type::Ref, cells[0]), out_.load(Type::Ref, cells[1])};
      out_.store(cells[0], contents[1]);
      out_.store(cells[1], contents[0]);
    });
  }
  void load_number() {
    with_object([&](Value object) { mix(out_.load(Type::Int, number_cell(object))); });
  }
  void store_number() {
    with_object([&](Value object) {
      const ir::MemoryAddress cell = number_cell(object);
      out_.store(
          cell, below(4) == 0 ? out_.integer(0) : out_.binary(Opcode::Add, varying_bits(1023), 77));
    });
  }
  void show() { out_.call(kShow, {}, {ref()}); }
  void call() {
    const size_t callee_count = module_.functions.size() - kExternalCount;
    if (callee_count == 0) return;
    const ir::FunctionId callee(kExternalCount + below(callee_count));
    const std::vector arguments{passes_new_objects_ ? new_object() : ref(),
                                passes_new_objects_ ? constructed() : ref()};
    std::vector<Type> results = module_.functions[callee].signature.results;
    if (below(4) == 0) results.pop_back();
    for (const Value result : out_.call(callee, results, arguments)) assign(result);
  }

  static constexpr std::array kStatements{&FunctionWriter::allocate,
                                          &FunctionWriter::construct,
                                          &FunctionWriter::copy,
                                          &FunctionWriter::select,
                                          &FunctionWriter::compare,
                                          &FunctionWriter::load_ref,
                                          &FunctionWriter::hold_descendant,
                                          &FunctionWriter::store_ref,
                                          &FunctionWriter::swap_refs,
                                          &FunctionWriter::show,
                                          &FunctionWriter::call};

  std::mt19937& random_;
  ir::Function& function_;
  ir::Builder out_;
  const ir::Module& module_;
  std::vector<Statement> statements_{&FunctionWriter::load_number, &FunctionWriter::store_number};
  bool uses_guards_ = false;
  bool passes_new_objects_ = false;
  int nesting_ = 0;
  std::vector<Block> blocks_;
  Block exit_;
};

}  // namespace

ir::Module random_module(uint32_t seed) {
  std::mt19937 random(seed);
  ir::Module module = ir::parse(kExternals);
  module.regions.resize(kRegionCount);
  const size_t helper_count = random() % 3;
  for (size_t index = 0; index <= helper_count; ++index) {
    ir::Function function;
    function.name = "f" + std::to_string(index);
    if (index < helper_count) {
      function.signature = {{Type::Ref, Type::Ref}, std::vector(1 + random() % 2, Type::Ref)};
    }
    FunctionWriter(random, function, module).write();
    module.functions.add(std::move(function));
  }
  return module;
}

}  // namespace codegen::testing
