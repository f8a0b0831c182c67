#pragma once

#include <cstdint>
#include <functional>
#include <memory_resource>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "codegen/graph/dominator_tree.hpp"
#include "codegen/ir/function.hpp"
#include "codegen/opt/analysis/interval.hpp"

namespace codegen::opt {

// What the branches and guards on the way to a point say about values: the interval that each is
// in, and how pairs compare. Assumptions are taken back in the reverse of their order.
class Facts {
 public:
  explicit Facts(const ir::Function& function)
      : function_(function), intervals_(function.values.size()) {}

  void assume(ir::Value condition, bool holds);
  void assume_edge(ir::Block from, size_t edge);
  void assume_guards(ir::Block block);

  size_t mark() const { return undo_log_.size(); }
  void rewind(size_t mark);

  Interval interval(ir::Value value) const;
  std::optional<bool> decide(ir::Condition condition, ir::Value a, ir::Value b) const;
  std::optional<int64_t> constant(ir::Value value) const;
  std::optional<bool> holds(ir::Value condition) const;

 private:
  // A set of the ways in which two values can compare.
  using Outcomes = uint8_t;
  using Pair = uint64_t;  // The indexes of two values, the lesser in the upper half.

  // What an assumption overwrote: the interval of a value or, without one, what a pair ruled out.
  struct Change {
    ir::Value value{};
    Interval interval{};
    Pair pair = 0;
    Outcomes ruled_out = 0;
  };

  void assume_comparison(ir::Condition condition, ir::Value a, ir::Value b, bool holds);
  void narrow(ir::Value value, Interval within);
  std::optional<bool> decide_by_interval(ir::Condition condition, ir::Value a, ir::Value b) const;
  static std::pair<Pair, Outcomes> outcomes(ir::Condition condition, ir::Value a, ir::Value b);
  Outcomes all_outcomes(ir::Value operand) const;

  const ir::Function& function_;
  IdVector<ir::Value, Interval> intervals_;
  std::pmr::monotonic_buffer_resource memory_;
  std::pmr::unordered_map<Pair, Outcomes> ruled_out_{&memory_};
  std::vector<Change> undo_log_;
};

// Visits the blocks in the dominator tree's preorder, with the facts that hold on entry to each.
// What `visit` assumes must hold at the end of the block, and stays for the blocks it dominates.
void visit_with_facts(const ir::Function& function, const graph::DominatorTree& dominators,
                      Facts& facts, const std::function<void(ir::Block)>& visit);

}  // namespace codegen::opt
