// Gathers the operands of a tree of Ands or of Ors. Under an And, the comparisons of one value with
// constants each allow an interval, and under an Or each fails in one. Intervals that intersect in
// one piece take a single unsigned comparison; several values excluded from a span of 64 take a
// lookup in a mask.
#include <algorithm>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "codegen/ir/rewrite.hpp"
#include "codegen/ir/uses.hpp"
#include "codegen/opt/analysis/fold.hpp"
#include "codegen/opt/analysis/interval.hpp"
#include "codegen/opt/scalar/scalar_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Condition;
using ir::Opcode;
using ir::Value;

// Builds what stands for a group of an And's operands, or if `negates`, an Or's.
class MergedTestBuilder {
 public:
  MergedTestBuilder(ir::Builder& builder, bool negates) : builder_(builder), negates_(negates) {}

  // The test that the subject is in every interval. None if there is no short one.
  Value build(Value subject, const std::vector<Interval>& intervals) {
    if (intervals.size() < 2) return {};
    std::optional<Interval> common = Interval();
    for (const Interval& interval : intervals) {
      if (common) common = common->intersection(interval);
    }
    return common ? range_test(subject, *common) : bit_test(subject, intervals);
  }

 private:
  Value compare(Condition condition, Value left, int64_t right) {
    return builder_.compare(negates_ ? negated(condition) : condition, left, right);
  }

  Value distance(Value subject, uint64_t first) {
    return builder_.binary(Opcode::Add, subject, wrapping_sub(0, first));
  }

  Value range_test(Value subject, Interval range) {
    if (range.extent == UINT64_MAX) return builder_.integer(!negates_);
    return compare(Condition::Below, distance(subject, range.first), wrapping_add(range.extent, 1));
  }

  Value bit_test(Value subject, const std::vector<Interval>& intervals) {
    constexpr size_t kMinExcluded = 3;
    constexpr uint64_t kMaskBits = 64;
    std::vector<int64_t> excluded;
    for (const Interval& interval : intervals) {
      if (interval.extent != UINT64_MAX - 1) return {};
      excluded.push_back(wrapping_sub(interval.first, 1));
    }
    const auto [least, greatest] = std::ranges::minmax(excluded);
    const uint64_t span = wrapping_sub(greatest, least);
    if (excluded.size() < kMinExcluded || span >= kMaskBits) return {};
    uint64_t mask = 0;
    for (const int64_t value : excluded) mask |= uint64_t{1} << (value - least);

    const Value position = distance(subject, least);
    const Value is_near = builder_.compare(Condition::Below, position, kMaskBits);
    const Value shifted = builder_.binary(Opcode::LShr, builder_.integer(mask), position);
    const Value is_excluded = builder_.binary(Opcode::And, is_near, shifted);
    return negates_ ? is_excluded : builder_.binary(Opcode::Xor, is_excluded, 1);
  }

  ir::Builder& builder_;
  bool negates_;
};

class ComparisonMerging {
 public:
  explicit ComparisonMerging(ir::Function& function)
      : function_(function), is_inner_(function.values.size()) {
    const IdVector<Value, uint32_t> uses = count_uses(function);
    for (const ir::BasicBlock& block : function.blocks) {
      for (const Value value : block.instructions) {
        if (!is_connective(value)) continue;
        for (const Value operand : function[value].operands) {
          is_inner_[operand] =
              uses[operand] == 1 && function[operand].opcode == function[value].opcode;
        }
      }
    }
  }

  Value merge(ir::Builder& builder, Value root) {
    if (!is_connective(root) || is_inner_[root]) return {};
    const Opcode connective = function_[root].opcode;
    const std::vector<Value> leaves = leaves_of(root);
    std::map<Value, std::vector<Interval>> intervals;
    for (const Value leaf : leaves) {
      if (const auto interval = interval_of(leaf, connective)) {
        intervals[function_[leaf].operands[0]].push_back(*interval);
      }
    }
    std::map<Value, Value> tests;
    MergedTestBuilder test_builder(builder, connective == Opcode::Or);
    for (const auto& [subject, group] : intervals) {
      if (const Value test = test_builder.build(subject, group)) tests[subject] = test;
    }
    if (tests.empty()) return {};

    // Each merged test takes the place of the first comparison that it stands for.
    Value result;
    for (Value leaf : leaves) {
      if (interval_of(leaf, connective) && tests.contains(function_[leaf].operands[0])) {
        leaf = std::exchange(tests[function_[leaf].operands[0]], {});
      }
      if (leaf) result = result ? builder.binary(connective, result, leaf) : leaf;
    }
    return result;
  }

 private:
  bool is_connective(Value value) const {
    return function_[value].opcode == Opcode::And || function_[value].opcode == Opcode::Or;
  }

  // From left to right.
  std::vector<Value> leaves_of(Value root) const {
    std::vector<Value> leaves;
    for (std::vector<Value> pending{root}; !pending.empty();) {
      const Value value = pending.back();
      pending.pop_back();
      if (value == root || (is_inner_.contains(value) && is_inner_[value] &&
                            function_[value].opcode == function_[root].opcode)) {
        pending.insert(pending.end(), {function_[value].operands[1], function_[value].operands[0]});
      } else {
        leaves.push_back(value);
      }
    }
    return leaves;
  }

  std::optional<Interval> interval_of(Value leaf, Opcode connective) const {
    const auto test = match_with_constant(function_, leaf, Opcode::Compare);
    if (!test || function_[test->value].type != ir::Type::Int) return std::nullopt;
    const Condition condition = function_[leaf].condition;
    return Interval::satisfying(connective == Opcode::Or ? negated(condition) : condition,
                                test->constant);
  }

  ir::Function& function_;
  IdVector<Value, bool> is_inner_;  // Its only use is in a connective like itself.
};

}  // namespace

bool merge_comparisons(ir::Function& function) {
  ComparisonMerging merging(function);
  return rewrite_instructions(
      function, [&](ir::Builder& builder, Value value) { return merging.merge(builder, value); });
}

}  // namespace codegen::opt
