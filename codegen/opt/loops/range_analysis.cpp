// A walk over the dominator tree gathers facts from definitions, guards and branches. At a loop's
// header it also assumes the latch's test, if that holds on entry too. A first walk learns what
// each back edge passes: in what range, and whether it ever moves down or up. The second then knows
// that a variable which never moves down is at least its initial value. Nothing is assumed before
// it is proved, so there is no fixed point to wait for.
#include "codegen/opt/loops/range_analysis.hpp"

#include <algorithm>
#include <unordered_map>

#include "codegen/graph/dominator_tree.hpp"
#include "codegen/ir/uses.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Condition;
using ir::Opcode;
using ir::Value;

constexpr size_t kMaxChoices = 4;

class RangeAnalysis {
 public:
  RangeAnalysis(const ir::Module& module, const ir::Function& function)
      : module_(module),
        function_(function),
        dominators_(function.control_flow()),
        facts_(function),
        arrivals_(function.blocks.size()),
        homes_(find_homes(function)) {
    for (const Block block : dominators_.preorder()) {
      for (const ir::Edge& edge : function[block].successors) {
        arrivals_[edge.target].push_back({block, &edge});
        has_loops_ |= dominators_.dominates(edge.target, block);
      }
    }
  }

  void run(const FactVisitor& visit) {
    if (has_loops_) walk([](Value, const IntegerFacts&) {});
    walk(visit);
  }

 private:
  struct Trend {
    Order order;
    bool rises;

    bool operator==(const Trend&) const = default;
  };
  // What was proved of an argument when its edge was last visited.
  struct Passed {
    Range range;
    std::vector<Trend> trends;  // Against the parameter, on a back edge.
  };
  struct Arrival {
    Block from;
    const ir::Edge* edge;
  };

  bool is_int(Value value) const { return function_[value].type == ir::Type::Int; }

  void walk(const FactVisitor& visit) {
    const IntegerFacts::Mark start = facts_.mark();
    std::vector<std::pair<Block, IntegerFacts::Mark>> path;
    for (const Block block : dominators_.preorder()) {
      for (; !path.empty() && !dominators_.dominates(path.back().first, block); path.pop_back()) {
        facts_.forget_since(path.back().second);
      }
      path.emplace_back(block, facts_.mark());
      enter(block);
      for (const Value value : function_[block].instructions) {
        visit(value, facts_);
        learn_from(value);
      }
      for (const ir::Edge& edge : function_[block].successors) leave(block, edge);
    }
    facts_.forget_since(start);
  }

  // Edges
  // ------------------------------------------------------------------------------------------

  void assume_edge(const Arrival& arrival) {
    for (const Relation& relation : relations_on_edge(function_, arrival.from, *arrival.edge)) {
      facts_.assume(relation);
    }
  }

  void leave(Block block, const ir::Edge& edge) {
    if (edge.arguments.empty()) return;
    const IntegerFacts::Mark mark = facts_.mark();
    assume_edge({block, &edge});
    std::vector<Passed>& passed = passed_[&edge];
    passed.assign(edge.arguments.size(), {});
    for (size_t index = 0; index < passed.size(); ++index) {
      if (!is_int(edge.arguments[index])) continue;
      passed[index].range = facts_.range(edge.arguments[index]);
      if (!dominators_.dominates(edge.target, block)) continue;
      passed[index].trends =
          find_trends(function_[edge.target].parameters[index], edge.arguments[index]);
    }
    facts_.forget_since(mark);
  }

  std::vector<Trend> find_trends(Value parameter, Value next) const {
    std::vector<Trend> trends;
    for (const Order order : kOrders) {
      const Condition at_most = less_or_equal(order);
      if (facts_.proves({at_most, parameter, next})) trends.push_back({order, true});
      if (facts_.proves({at_most, next, parameter})) trends.push_back({order, false});
    }
    return trends;
  }

  void enter(Block block) {
    const std::vector<Arrival>& arrivals = arrivals_[block];
    const auto is_back_edge = [&](const Arrival& x) {
      return dominators_.dominates(block, x.from);
    };
    const size_t back_edges = std::ranges::count_if(arrivals, is_back_edge);
    for (size_t index = 0; index < function_[block].parameters.size(); ++index) {
      define_parameter(block, index, back_edges == 0);
    }
    if (arrivals.size() - back_edges != 1) return;

    // The only entry dominates the back edges' sources, and so comes first.
    const Arrival& entry = arrivals.front();
    assume_edge(entry);
    if (back_edges == 1) assume_latch_test(*entry.edge, arrivals.back());
    if (back_edges != 0) assume_trends(block, *entry.edge, std::span(arrivals).subspan(1));
  }

  void define_parameter(Block block, size_t index, bool is_plain_merge) {
    const Value parameter = function_[block].parameters[index];
    if (!is_int(parameter) || block == ir::kEntryBlock) return;
    std::optional<Range> range;
    std::vector<Value> choices;
    for (const Arrival& arrival : arrivals_[block]) {
      const auto passed = passed_.find(arrival.edge);
      const Range arriving = passed == passed_.end() ? Range() : passed->second[index].range;
      range = range ? range->united(arriving) : arriving;
      choices.push_back(arrival.edge->arguments[index]);
    }
    facts_.define(parameter, range.value_or(Range()));
    if (is_plain_merge && choices.size() <= kMaxChoices) {
      facts_.define_choices(parameter, std::move(choices));
    }
  }

  void assume_latch_test(const ir::Edge& entry, const Arrival& latch) {
    const Block header = entry.target;
    const std::vector<Value>& next = latch.edge->arguments;
    // The value in the header and on entry that corresponds to one in the latch.
    const auto translate = [&](Value value) -> std::pair<Value, Value> {
      if (function_[value].is_floating() || !dominators_.dominates(header, homes_[value])) {
        return {value, value};
      }
      const size_t index = std::ranges::find(next, value) - next.begin();
      if (index == next.size()) return {};
      return {function_[header].parameters[index], entry.arguments[index]};
    };
    for (const Relation& test : relations_on_edge(function_, latch.from, *latch.edge)) {
      const auto [left, first_left] = translate(test.left);
      const auto [right, first_right] = translate(test.right);
      if (left && right && facts_.proves({test.condition, first_left, first_right})) {
        facts_.assume({test.condition, left, right});
      }
    }
  }

  void assume_trends(Block header, const ir::Edge& entry, std::span<const Arrival> latches) {
    if (!passed_.contains(latches.front().edge)) return;
    for (size_t index = 0; index < entry.arguments.size(); ++index) {
      const Value parameter = function_[header].parameters[index];
      const Value initial = entry.arguments[index];
      const auto trends_of = [&](const Arrival& latch) -> const std::vector<Trend>& {
        return passed_.at(latch.edge)[index].trends;
      };
      for (const Trend& trend : trends_of(latches.front())) {
        const auto agrees = [&](const Arrival& x) {
          return std::ranges::count(trends_of(x), trend) != 0;
        };
        if (!std::ranges::all_of(latches, agrees)) continue;
        facts_.assume_at_most(trend.order, trend.rises ? initial : parameter, 0,
                              trend.rises ? parameter : initial);
      }
    }
  }

  // Instructions
  // -----------------------------------------------------------------------------------

  void learn_from(Value value) {
    const ir::Instruction& instruction = function_[value];
    if (instruction.opcode == Opcode::Guard) {
      for (const Relation& test : relations_implied_by(function_, instruction.operands[0], true)) {
        facts_.assume_loosely(test);
      }
    } else if (is_int(value)) {
      facts_.define(value, range_of(instruction));
      relate_to_operands(value, instruction);
    }
  }

  Range range_of(const ir::Instruction& instruction) {
    const std::vector<Value>& operands = instruction.operands;
    switch (instruction.opcode) {
      case Opcode::Compare: return Range({0, 1});
      case Opcode::Select:
        return range_of_arm(instruction, true).united(range_of_arm(instruction, false));
      case Opcode::Load:
        return Range::of_width(instruction.width)
            .limited(Order::Unsigned, {0, module_.regions[instruction.region()].maximum});
      case Opcode::Extend: {
        const Range kept = Range::of_width(instruction.width);
        const Range operand = facts_.range(operands[0]);
        return kept.in(Order::Signed).contains(operand.in(Order::Signed)) ? operand : kept;
      }
      default: break;
    }
    if (operands.size() != 2) return {};
    return evaluate(instruction.opcode, facts_.range(operands[0]), facts_.range(operands[1]));
  }

  Range range_of_arm(const ir::Instruction& select, bool outcome) {
    const IntegerFacts::Mark mark = facts_.mark();
    for (const Relation& test : relations_implied_by(function_, select.operands[0], outcome)) {
      facts_.assume(test);
    }
    const Range range = facts_.range(select.operands[outcome ? 1 : 2]);
    facts_.forget_since(mark);
    return range;
  }

  void relate_to_operands(Value value, const ir::Instruction& instruction) {
    const std::vector<Value>& operands = instruction.operands;
    const auto is_at_most = [&](Value bound, Exact gap) {
      facts_.assume_at_most(Order::Unsigned, value, gap, bound);
    };
    switch (instruction.opcode) {
      case Opcode::And:
        is_at_most(operands[1], 0);
        is_at_most(operands[0], 0);
        break;
      case Opcode::URem:
        is_at_most(operands[0], 0);
        is_at_most(operands[1], 1);
        break;
      case Opcode::UDiv:
      case Opcode::LShr: is_at_most(operands[0], shrinks(instruction) ? 1 : 0); break;
      case Opcode::Add: relate_sum(value, operands[0], operands[1]); break;
      case Opcode::Sub: relate_difference(value, operands[0], operands[1]); break;
      case Opcode::Select: relate_extreme(value, instruction); break;
      default: break;
    }
  }

  // Whether a UDiv or LShr gives less than its first operand.
  bool shrinks(const ir::Instruction& division) const {
    const Limits by = facts_.range(division.operands[1]).in(Order::Unsigned);
    const Limits effective =
        division.opcode == Opcode::LShr ? Limits{1, 63} : Limits{2, UINT64_MAX};
    return effective.contains(by) && facts_.range(division.operands[0]).in(Order::Unsigned).min > 0;
  }

  void relate_sum(Value sum, Value left, Value right) {
    if (function_.constant_bits(right)) return;
    for (const auto& [base, addend] : {std::pair(left, right), std::pair(right, left)}) {
      if (const Value end = end_of_span(base, addend)) {
        const bool is_short = facts_.proves({Condition::Below, base, end});
        facts_.assume_at_most(Order::Unsigned, sum, is_short ? 1 : 0, end);
        facts_.assume_at_most(Order::Unsigned, base, 0, sum);
      }
      for (const Order order : kOrders) {
        const Limits amount = facts_.range(addend).in(order);
        const Exact most = facts_.range(base).in(order).max + amount.max;
        if (amount.min >= 0 && most <= Limits::all(order).max) {
          facts_.assume_at_most(order, base, amount.min, sum);
        }
      }
    }
  }

  // For a midpoint, base + (end - base) / 2, with base at most end.
  Value end_of_span(Value base, Value addend) const {
    const ir::Instruction& half = function_[addend];
    const bool halves =
        (half.opcode == Opcode::LShr && function_.constant_bits(half.operands[1]) == 1) ||
        (half.opcode == Opcode::UDiv && function_.constant_bits(half.operands[1]) == 2);
    if (!halves) return {};
    const ir::Instruction& span = function_[half.operands[0]];
    if (span.opcode != Opcode::Sub || span.operands[1] != base) return {};
    return facts_.proves({Condition::BelowOrEqual, base, span.operands[0]}) ? span.operands[0]
                                                                            : Value();
  }

  void relate_difference(Value difference, Value left, Value right) {
    if (!facts_.proves({Condition::BelowOrEqual, right, left})) return;
    const Limits minuend = facts_.range(left).in(Order::Unsigned);
    const Limits subtrahend = facts_.range(right).in(Order::Unsigned);
    const Exact least = facts_.proves({Condition::Below, right, left}) ? 1 : 0;
    facts_.define(difference,
                  facts_.range(difference).limited(Order::Unsigned, {least, minuend.max}));
    facts_.assume_at_most(Order::Unsigned, difference, subtrahend.min, left);
  }

  // A Select that takes the lesser or the greater of two values.
  void relate_extreme(Value select, const ir::Instruction& instruction) {
    const std::optional<Relation> test = Relation::of(function_, instruction.operands[0]);
    if (!test || !test->is_ordering()) return;
    const std::pair arms(instruction.operands[1], instruction.operands[2]);
    for (const Value arm : {test->left, test->right}) {
      if (arms == std::pair(test->left, test->right))
        facts_.assume_at_most(test->order(), select, 0, arm);
      if (arms == std::pair(test->right, test->left))
        facts_.assume_at_most(test->order(), arm, 0, select);
    }
  }

  const ir::Module& module_;
  const ir::Function& function_;
  graph::DominatorTree dominators_;
  IntegerFacts facts_;
  IdVector<Block, std::vector<Arrival>> arrivals_;  // In the preorder of their sources.
  IdVector<Value, Block> homes_;
  std::unordered_map<const ir::Edge*, std::vector<Passed>> passed_;
  bool has_loops_ = false;
};

}  // namespace

void visit_with_integer_facts(const ir::Module& module, const ir::Function& function,
                              const FactVisitor& visit) {
  RangeAnalysis(module, function).run(visit);
}

}  // namespace codegen::opt
