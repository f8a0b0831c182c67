// Follows the "not equal" edges from a test of a value for a constant, through blocks that do
// nothing but test the same value again. If there are enough constants close together, the first
// test becomes a Switch over them, and the rest of the chain deals with whatever remains.
#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "codegen/ir/edges.hpp"
#include "codegen/ir/uses.hpp"
#include "codegen/opt/analysis/fold.hpp"
#include "codegen/opt/scalar/scalar_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

constexpr size_t kMinSwitchCases = 5;
constexpr uint64_t kMaxTableEntriesPerCase = 16;
// So many unused entries at the start of a table are cheaper than a subtraction.
constexpr int64_t kMaxLeadingEntries = 4;

struct EqualityTest {
  Value subject;
  int64_t constant;
  const ir::Edge* if_equal;
  const ir::Edge* otherwise;
};

std::optional<EqualityTest> equality_test(const ir::Function& function, Block block) {
  if (!ends_in(function, block, Opcode::Branch)) return std::nullopt;
  const Value selector = selector_of(function, function[block]);
  const ir::Condition condition = function[selector].condition;
  const auto test = match_with_constant(function, selector, Opcode::Compare);
  if (!test || function[test->value].type != ir::Type::Int || !is_equality(condition)) {
    return std::nullopt;
  }
  const size_t equal = condition == ir::Condition::Equal ? 0 : 1;
  const std::vector<ir::Edge>& edges = function[block].successors;
  return EqualityTest{test->value, test->constant, &edges[equal], &edges[1 - equal]};
}

class SwitchFormation {
 public:
  explicit SwitchFormation(ir::Function& function)
      : function_(function),
        entries_(count_entries(function)),
        uses_(count_uses(function)),
        is_absorbed_(function.blocks.size()) {}

  bool run() {
    bool changed = false;
    for (const Block block : function_.blocks.ids()) {
      if (is_absorbed_[block]) continue;
      const std::vector<EqualityTest> chain = dense_chain(block);
      if (chain.size() < kMinSwitchCases) continue;
      for (const EqualityTest& test : std::span(chain).first(chain.size() - 1)) {
        is_absorbed_[test.otherwise->target] = true;
      }
      replace_with_switch(block, chain);
      changed = true;
    }
    return changed;
  }

 private:
  std::vector<EqualityTest> dense_chain(Block head) const {
    // The constants need not be in order, so the first few may be far apart.
    constexpr size_t kLookahead = 32;
    std::vector<EqualityTest> chain;
    size_t dense_length = 0;
    int64_t least = INT64_MAX;
    int64_t greatest = INT64_MIN;
    for (auto test = equality_test(function_, head); test; test = next_test(*test)) {
      chain.push_back(*test);
      least = std::min(least, test->constant);
      greatest = std::max(greatest, test->constant);
      const uint64_t span = wrapping_sub(greatest, least);
      if (span < kMaxTableEntriesPerCase * chain.size()) dense_length = chain.size();
      if (chain.size() == dense_length + kLookahead) break;
    }
    chain.resize(dense_length);
    return chain;
  }

  std::optional<EqualityTest> next_test(const EqualityTest& previous) const {
    const Block block = previous.otherwise->target;
    const ir::BasicBlock& body = function_[block];
    const std::optional<EqualityTest> test = equality_test(function_, block);
    if (!test || test->subject != previous.subject || entries_[block] != 1) return std::nullopt;
    const Value selector = selector_of(function_, body);
    const bool only_tests =
        body.instructions.size() == 1 ||
        (body.instructions[0] == selector && body.instructions.size() == 2 && uses_[selector] == 1);
    return only_tests && body.parameters.empty() ? test : std::nullopt;
  }

  void replace_with_switch(Block block, const std::vector<EqualityTest>& chain) {
    std::map<int64_t, const ir::Edge*> cases;
    for (const EqualityTest& test : chain) cases.emplace(test.constant, test.if_equal);
    const int64_t least = cases.begin()->first;
    const int64_t first = least > 0 && least <= kMaxLeadingEntries ? 0 : least;

    // The entries without a case go through one block, and so share its edge's arguments.
    const ir::Edge fallback{function_.add_block()};
    ir::Builder(function_, fallback.target).jump(*chain.back().otherwise);
    std::vector<ir::Edge> table(cases.rbegin()->first - first + 1, fallback);
    for (const auto& [constant, edge] : cases) table[constant - first] = *edge;
    table.push_back(fallback);

    ir::Builder builder = reopen(function_, block);
    const Value subject = chain.front().subject;
    builder.switch_on(first == 0 ? subject : builder.binary(Opcode::Sub, subject, first),
                      std::move(table));
  }

  ir::Function& function_;
  IdVector<Block, uint32_t> entries_;
  IdVector<Value, uint32_t> uses_;
  IdVector<Block, bool> is_absorbed_;
};

}  // namespace

bool form_switches(ir::Function& function) {
  return function.blocks.size() >= kMinSwitchCases && SwitchFormation(function).run();
}

}  // namespace codegen::opt
