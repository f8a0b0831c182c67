// Compares each analysis with the plain definition of what it computes.
#include <algorithm>
#include <catch2/catch.hpp>
#include <optional>
#include <random>
#include <vector>

#include "codegen/ir/builder.hpp"
#include "codegen/ir/uses.hpp"
#include "codegen/ir/variables.hpp"
#include "codegen/opt/analysis/interval.hpp"
#include "codegen/opt/analysis/known_bits.hpp"
#include "codegen/opt/analysis/liveness.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

constexpr int64_t kWrappingPoints[] = {0, 1, 2, -1, -2, INT64_MAX - 1, INT64_MAX, INT64_MIN};
constexpr size_t kConditionCount = static_cast<size_t>(ir::Condition::AboveOrEqual) + 1;
constexpr size_t kWidthCount = static_cast<size_t>(ir::Width::U32) + 1;

// Small, near a power of two, or anything.
uint64_t some_bits(std::mt19937_64& random) {
  const uint64_t small = random() % 5 - 2;
  if (random() % 3 == 0) return small;
  return random() % 2 == 0 ? small + (uint64_t{1} << random() % 64) : random();
}

KnownBits some_knowledge_of(uint64_t bits, std::mt19937_64& random) {
  const uint64_t known = ~some_bits(random);
  return {~bits & known, bits & known};
}

// Each block changes a few variables, and branches anywhere but to the entry.
ir::Function tangled_function(std::mt19937_64& random) {
  constexpr size_t kBlocks = 24;
  constexpr size_t kVariables = 12;
  ir::Function function;
  while (function.blocks.size() < kBlocks) function.add_block();
  for (const ir::Block block : function.blocks.ids()) {
    ir::Builder out(function, block);
    const auto read = [&] { return out.get(ir::Variable(random() % kVariables), ir::Type::Int); };
    for (int count = 0; count < 4; ++count) {
      const Value sum = out.binary(Opcode::Add, read(), 1);
      out.set(ir::Variable(random() % kVariables), sum);
    }
    const ir::Block next(std::min<size_t>(block.index() + 1, kBlocks - 1));
    const Value condition = read();
    out.branch(condition, {next}, {ir::Block(1 + random() % (kBlocks - 1))});
  }
  ir::promote_variables(function);
  return function;
}

// Those from which a use is reached without passing the definition.
IdVector<ir::Block, bool> blocks_entered_live(const ir::Function& function, Value value) {
  const ir::Block home = find_homes(function)[value];
  const graph::Digraph edges = function.control_flow();
  IdVector<ir::Block, bool> is_live(function.blocks.size());
  std::vector<ir::Block> pending;
  for (const ir::Block block : function.blocks.ids()) {
    function.for_each_use(block, [&](Value use) {
      if (use == value) pending.push_back(block);
    });
  }
  while (!pending.empty()) {
    const ir::Block block = pending.back();
    pending.pop_back();
    if (block == home || is_live[block]) continue;
    is_live[block] = true;
    for (const ir::Block from : edges.predecessors(block)) pending.push_back(from);
  }
  return is_live;
}

}  // namespace

TEST_CASE("an interval holds exactly the numbers that satisfy its comparison") {
  for (size_t row = 0; row < kConditionCount; ++row) {
    const auto condition = static_cast<ir::Condition>(row);
    for (const int64_t right : kWrappingPoints) {
      const std::optional<Interval> interval = Interval::satisfying(condition, right);
      for (const int64_t x : kWrappingPoints) {
        CAPTURE(row, right, x);
        REQUIRE((interval && interval->contains(x)) ==
                fold_comparison(condition, ir::Type::Int, x, right));
      }
    }
  }
}

TEST_CASE("an intersection holds exactly what both intervals hold") {
  std::vector<Interval> intervals;
  for (const uint64_t first : kWrappingPoints) {
    for (const uint64_t last : kWrappingPoints) intervals.push_back({first, last - first});
  }
  for (const Interval a : intervals) {
    for (const Interval b : intervals) {
      const std::optional<Interval> both = a.intersection(b);
      const bool is_disjoint = !a.contains(b.first) && !b.contains(a.first);
      const bool is_split = a.contains(b.first) && b.contains(a.first);
      const auto agrees = [&](uint64_t x) {
        return both->contains(x) == (a.contains(x) && b.contains(x));
      };
      if (both ? !std::ranges::all_of(kWrappingPoints, agrees) : !is_disjoint && !is_split) {
        FAIL(a.first << " + " << a.extent << " and " << b.first << " + " << b.extent);
      }
    }
  }
}

TEST_CASE("the known bits of a result hold for any operands with the known bits") {
  using enum Opcode;
  ir::Function function;
  const Value x = function.add_parameter(function.add_block(), ir::Type::Int);
  const Value y = function.add_parameter(ir::kEntryBlock, ir::Type::Int);
  KnownBitsTable table(function.values.size());
  std::mt19937_64 random(1);
  for (const Opcode opcode :
       {Add, Sub, Mul, SDiv, UDiv, SRem, URem, And, Or, Xor, Shl, LShr, AShr, Extend, Compare}) {
    ir::Instruction operation{.opcode = opcode, .type = ir::Type::Int, .operands = {x, y}};
    operation.operands.resize(info(opcode).operand_count);
    for (int round = 0; round < 2000; ++round) {
      operation.width = static_cast<ir::Width>(random() % kWidthCount);
      operation.condition = static_cast<ir::Condition>(random() % kConditionCount);
      const uint64_t a = some_bits(random);
      const uint64_t b = some_bits(random);
      table[x] = some_knowledge_of(a, random);
      table[y] = some_knowledge_of(b, random);
      const std::optional<int64_t> result = fold(Term(operation), ir::Type::Int, a, b);
      const KnownBits derived = derive_bits(function, table, operation);
      if (result && derived.meet(KnownBits::of_constant(*result)) != derived) {
        FAIL(info(opcode).name << ' ' << a << ", " << b);
      }
    }
  }
}

TEST_CASE("a value is live where a use can be reached without passing its definition") {
  std::mt19937_64 random(GENERATE(1, 2, 3));
  const ir::Function function = tangled_function(random);
  const IdVector<Value, ir::Block> homes = find_homes(function);
  IdVector<Value, Value> subjects;
  for (const Value value : homes.ids()) subjects.add(homes[value] ? value : Value());
  const Liveness liveness(function, subjects);

  for (const Value value : subjects) {
    if (!value) continue;
    const IdVector<ir::Block, bool> is_live_in = blocks_entered_live(function, value);
    for (const ir::Block block : function.blocks.ids()) {
      const std::vector<ir::Edge>& edges = function[block].successors;
      const bool is_live_out = is_live_in[edges[0].target] || is_live_in[edges[1].target];
      const bool dies = std::ranges::count(liveness.dying_on_edge(block, 0), value) != 0;
      if (liveness.is_live_in(block, value) != is_live_in[block] ||
          liveness.is_live_out(block, value) != is_live_out ||
          dies != (is_live_out && !is_live_in[edges[0].target])) {
        FAIL("value " << value.index() << " at block " << block.index());
      }
    }
  }
}

}  // namespace codegen::opt
