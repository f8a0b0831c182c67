// A walk over the dominator tree gathers facts from definitions, guards and branches. At a loop's
// header it also assumes the latch's test, if that holds on entry too. A first walk learns what
// each back edge passes: in what range, and whether it ever moves down or up. The second then knows
// that a variable which never moves down is at least its initial value. Nothing is assumed before
// it is proved, so there is no fixed point to wait for.
#include "codegen/opt/ranges/range_analysis.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <span>
#include <utility>
#include <vector>

#include "codegen/graph/dominator_tree.hpp"
#include "codegen/ir/uses.hpp"
#include "codegen/opt/ranges/instruction_facts.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Value;

constexpr size_t kMaxChoices = 4;

// A way in which a loop's variable may move from one iteration to the next, if it moves at all.
struct Trend {
  Order order;
  bool rises;

  Relation between(Value earlier, Value later) const {
    return {less_or_equal(order), rises ? earlier : later, rises ? later : earlier};
  }
};
constexpr std::array<Trend, 4> kTrends{{{Order::Signed, true},
                                        {Order::Signed, false},
                                        {Order::Unsigned, true},
                                        {Order::Unsigned, false}}};
using Trends = std::bitset<kTrends.size()>;

class RangeAnalysis {
 public:
  RangeAnalysis(const ir::Module& module, const ir::Function& function)
      : module_(module),
        function_(function),
        dominators_(function.control_flow()),
        facts_(function),
        arrivals_(function.blocks.size()),
        homes_(ir::find_homes(function)) {
    size_t argument_count = 0;
    for (const Block block : dominators_.preorder()) {
      for (const ir::Edge& edge : function[block].successors) {
        arrivals_[edge.target].push_back({block, &edge, argument_count});
        argument_count += edge.arguments.size();
        has_loops_ |= dominators_.dominates(edge.target, block);
      }
    }
    passed_.resize(argument_count);
  }

  void run(const FactVisitor& visit) {
    if (has_loops_) walk([](Value, const IntegerFacts&) {});
    walk(visit);
  }

 private:
  // What was proved of an edge's argument when a walk last came by, and at first nothing.
  struct Passed {
    Range range;
    Trends trends;  // Against the parameter, on a back edge.
  };
  struct Arrival {
    Block from;
    const ir::Edge* edge;
    size_t first_argument;  // In passed_.
  };

  bool is_int(Value value) const { return function_[value].type == ir::Type::Int; }

  void walk(const FactVisitor& visit) {
    const IntegerFacts::Mark start = facts_.mark();
    std::vector<std::pair<Block, IntegerFacts::Mark>> path;
    size_t next_argument = 0;
    for (const Block block : dominators_.preorder()) {
      for (; !path.empty() && !dominators_.dominates(path.back().first, block); path.pop_back()) {
        facts_.forget_since(path.back().second);
      }
      path.emplace_back(block, facts_.mark());
      enter(block);
      for (const Value value : function_[block].instructions) {
        visit(value, facts_);
        learn_from_instruction(module_, function_, value, facts_);
      }
      for (const ir::Edge& edge : function_[block].successors) {
        note_arguments({block, &edge, next_argument});
        next_argument += edge.arguments.size();
      }
    }
    facts_.forget_since(start);
  }

  void assume_edge(const Arrival& arrival) {
    for (const Relation& relation : relations_on_edge(function_, arrival.from, *arrival.edge)) {
      facts_.assume(relation);
    }
  }

  void note_arguments(const Arrival& arrival) {
    const auto& [target, arguments] = *arrival.edge;
    if (arguments.empty()) return;
    const IntegerFacts::Mark mark = facts_.mark();
    assume_edge(arrival);
    for (size_t index = 0; index < arguments.size(); ++index) {
      if (!is_int(arguments[index])) continue;
      Passed& passed = passed_[arrival.first_argument + index];
      passed.range = facts_.range(arguments[index]);
      if (is_back_edge(arrival)) {
        passed.trends = find_trends(function_[target].parameters[index], arguments[index]);
      }
    }
    facts_.forget_since(mark);
  }

  bool is_back_edge(const Arrival& arrival) const {
    return dominators_.dominates(arrival.edge->target, arrival.from);
  }

  Trends find_trends(Value parameter, Value next) const {
    Trends trends;
    for (size_t trend = 0; trend < kTrends.size(); ++trend) {
      trends[trend] = facts_.proves(kTrends[trend].between(parameter, next));
    }
    return trends;
  }

  void enter(Block block) {
    const std::span<const Arrival> arrivals = arrivals_[block];
    if (arrivals.empty()) return;
    for (size_t index = 0; index < function_[block].parameters.size(); ++index) {
      if (is_int(function_[block].parameters[index])) define_parameter(block, index);
    }

    // A block's only entry dominates the sources of its back edges, and so comes first.
    const Arrival& entry = arrivals.front();
    const std::span<const Arrival> others = arrivals.subspan(1);
    if (!std::ranges::all_of(others, [&](const Arrival& x) { return is_back_edge(x); })) return;
    assume_edge(entry);
    if (others.size() == 1) assume_latch_test(*entry.edge, others.front());
    if (!others.empty()) assume_trends(*entry.edge, others);
  }

  void define_parameter(Block block, size_t index) {
    const Value parameter = function_[block].parameters[index];
    const std::vector<Arrival>& arrivals = arrivals_[block];
    Range range = passed_[arrivals.front().first_argument + index].range;
    for (const Arrival& arrival : arrivals) {
      range = range.united(passed_[arrival.first_argument + index].range);
    }
    facts_.define(parameter, range);

    // A cycle with several entries comes back without any back edge.
    const bool is_reached_from_later =
        dominators_.preorder_index(arrivals.back().from) >= dominators_.preorder_index(block);
    if (is_reached_from_later || arrivals.size() > kMaxChoices) return;
    std::vector<Value> choices;
    choices.reserve(arrivals.size());
    for (const Arrival& arrival : arrivals) choices.push_back(arrival.edge->arguments[index]);
    facts_.define_choices(parameter, std::move(choices));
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

  void assume_trends(const ir::Edge& entry, std::span<const Arrival> latches) {
    for (size_t index = 0; index < entry.arguments.size(); ++index) {
      Trends common = Trends().set();
      for (const Arrival& latch : latches) common &= passed_[latch.first_argument + index].trends;
      const Value parameter = function_[entry.target].parameters[index];
      for (size_t trend = 0; trend < kTrends.size(); ++trend) {
        if (common[trend]) facts_.assume(kTrends[trend].between(entry.arguments[index], parameter));
      }
    }
  }

  const ir::Module& module_;
  const ir::Function& function_;
  graph::DominatorTree dominators_;
  IntegerFacts facts_;
  IdVector<Block, std::vector<Arrival>> arrivals_;  // In the preorder of their sources.
  IdVector<Value, Block> homes_;
  std::vector<Passed> passed_;  // For each argument of each edge, in the order of a walk.
  bool has_loops_ = false;
};

}  // namespace

void visit_with_integer_facts(const ir::Module& module, const ir::Function& function,
                              const FactVisitor& visit) {
  RangeAnalysis(module, function).run(visit);
}

}  // namespace codegen::opt
