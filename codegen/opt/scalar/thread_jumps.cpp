// Follows each edge into a merge for a few cheap blocks, evaluating them with that edge's arguments
// and the facts that hold on it. If that decides a branch, the blocks passed are copied into one
// that jumps straight to the outcome. Loops keep one entry: a path goes through a loop's header
// only from within the loop, and only to leave it.
#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "codegen/ir/clone.hpp"
#include "codegen/ir/edges.hpp"
#include "codegen/ir/variables.hpp"
#include "codegen/opt/analysis/control_flow.hpp"
#include "codegen/opt/analysis/facts.hpp"
#include "codegen/opt/analysis/fold.hpp"
#include "codegen/opt/scalar/scalar_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

struct PathStep {
  Block block;
  size_t exit;  // An index into its successors.
};

// The first step is the edge to redirect; the blocks of the others are copied.
using ThreadPath = std::vector<PathStep>;

// What the values defined along a path are, in terms of constants and of values at its start.
class PathEvaluation {
 public:
  PathEvaluation(ir::Function& function, const Facts& facts) : function_(function), facts_(facts) {}

  // Returns how many of the block's instructions did not fold away.
  size_t enter(const ir::Edge& edge) {
    std::vector<Value> arguments = edge.arguments;
    for (Value& argument : arguments) argument = meaning(argument);
    const ir::BasicBlock& block = function_[edge.target];
    for (size_t index = 0; index < arguments.size(); ++index) {
      meanings_.emplace_back(block.parameters[index], arguments[index]);
    }
    size_t remaining = 0;
    for (const Value value : std::span(block.instructions).first(block.instructions.size() - 1)) {
      const Value result = evaluate(Term(function_, value));
      meanings_.emplace_back(value, result);
      if (!result) ++remaining;
    }
    return remaining;
  }

  // What the Branch or Switch of the block entered last selects by.
  std::optional<int64_t> selector(const ir::BasicBlock& block) const {
    const Term terminator(function_, block.terminator());
    if (terminator.opcode == Opcode::Switch) return constant(terminator.a);
    return holds(terminator.a);
  }

 private:
  std::optional<bool> holds(Value condition) const {
    const Value known = meaning(condition);
    return known ? facts_.holds(known) : std::nullopt;
  }

  std::optional<int64_t> constant(Value value) const {
    const Value known = meaning(value);
    return known ? facts_.constant(known) : std::nullopt;
  }

  // None if it is unknown.
  Value meaning(Value value) const {
    const auto found = std::ranges::find(meanings_, value, &std::pair<Value, Value>::first);
    return found == meanings_.end() ? value : found->second;
  }

  Value evaluate(const Term& term) {
    if (!has_trait(term.opcode, ir::kPure)) return {};
    if (term.opcode == Opcode::Select) {
      const std::optional<bool> outcome = holds(term.a);
      return outcome ? meaning(*outcome ? term.b : term.c) : Value();
    }
    const std::optional<int64_t> a = constant(term.a);
    const std::optional<int64_t> b = term.b ? constant(term.b) : 0;
    std::optional<int64_t> result;
    if (a && b) {
      result = fold(term, function_[term.a].type, *a, *b);
    } else if (term.opcode == Opcode::And && (a == 0 || b == 0)) {
      result = 0;
    } else if (term.opcode == Opcode::Compare) {
      result = compare(term.condition, meaning(term.a), meaning(term.b));
    }
    return result ? function_.constant(term.type, *result) : Value();
  }

  std::optional<bool> compare(ir::Condition condition, Value a, Value b) const {
    if (!a || !b) return std::nullopt;
    const bool is_null_test_of_new_object =
        function_[a].opcode == Opcode::Allocate && function_.constant_bits(b);
    if (is_null_test_of_new_object) return condition == ir::Condition::NotEqual;
    return facts_.decide(condition, a, b);
  }

  ir::Function& function_;
  const Facts& facts_;
  std::vector<std::pair<Value, Value>> meanings_;
};

class PathFinder {
 public:
  explicit PathFinder(ir::Function& function)
      : function_(function), flow_(function), facts_(function) {}

  std::vector<ThreadPath> find() {
    std::vector<ThreadPath> paths;
    visit_with_facts(function_, flow_.dominators, facts_, [&](Block block) {
      facts_.assume_guards(block);
      const size_t mark = facts_.mark();
      for (size_t exit = 0; exit < function_[block].successors.size(); ++exit) {
        if (flow_.edges.predecessors(function_[block].successors[exit].target).size() < 2) continue;
        facts_.assume_edge(block, exit);
        ThreadPath path = follow({block, exit});
        if (!path.empty()) paths.push_back(std::move(path));
        facts_.rewind(mark);
      }
    });
    return paths;
  }

 private:
  static constexpr size_t kMaxBlocks = 4;
  static constexpr size_t kMaxBlockSize = 32;
  static constexpr size_t kMaxArguments = 128;
  static constexpr size_t kMaxCopiedInstructions = 12;

  // The longest path that ends by deciding a branch. Empty if there is none.
  ThreadPath follow(PathStep start) {
    ThreadPath path{start};
    size_t useful_length = 0;
    size_t copied = 0;
    graph::Loop must_leave;
    PathEvaluation evaluation(function_, facts_);
    while (path.size() <= kMaxBlocks) {
      const ir::Edge& edge = function_[path.back().block].successors[path.back().exit];
      const ir::BasicBlock& body = function_[edge.target];
      if (!may_copy(edge.target, path)) break;
      if (flow_.loops.is_header(edge.target)) {
        const graph::Loop loop = flow_.loops.loop_of(edge.target);
        if (must_leave || !flow_.loops.contains(loop, start.block)) break;
        must_leave = loop;
      }
      copied += evaluation.enter(edge);
      const bool branches = body.successors.size() > 1;
      const auto selector = branches ? evaluation.selector(body) : 0;
      if (copied > kMaxCopiedInstructions || !selector) break;

      const size_t exit = taken_edge(function_, body, *selector);
      if (body.successors[exit].arguments.size() > kMaxArguments) break;
      path.push_back({edge.target, exit});
      const bool stays =
          must_leave && flow_.loops.contains(must_leave, body.successors[exit].target);
      if (branches && !stays) useful_length = path.size();
    }
    path.resize(useful_length);
    return path;
  }

  bool may_copy(Block block, const ThreadPath& path) const {
    const ir::BasicBlock& body = function_[block];
    return !body.successors.empty() &&
           body.parameters.size() + body.instructions.size() <= kMaxBlockSize &&
           std::ranges::find(path.begin() + 1, path.end(), block, &PathStep::block) == path.end();
  }

  ir::Function& function_;
  ControlFlow flow_;
  Facts facts_;
};

Block copy_path(ir::Function& function, const ThreadPath& path) {
  const Block copy = function.add_block();
  function[copy].is_cold = function[path.front().block].is_cold;
  ir::Edge edge = function[path.front().block].successors[path.front().exit];
  for (const auto& [block, exit] : std::span(path).subspan(1)) {
    ir::Cloner cloner(function);
    cloner.substitute_parameters(block, edge.arguments);
    for (const Value value : function[block].instructions) {
      if (value != function[block].terminator()) cloner.copy_instruction(value, copy);
    }
    edge = cloner.copy_of(function[block].successors[exit]);
  }
  ir::Builder(function, copy).jump(std::move(edge));
  return copy;
}

}  // namespace

bool thread_jumps(ir::Function& function) {
  const std::vector<ThreadPath> paths = PathFinder(function).find();
  if (paths.empty()) return false;

  std::vector<Block> copied;
  for (const ThreadPath& path : paths) {
    for (const PathStep& step : std::span(path).subspan(1)) copied.push_back(step.block);
  }
  ir::demote_to_variables(function, copied);

  // Paths may overlap, so all are copied before any edge changes.
  std::vector<Block> copies;
  copies.reserve(paths.size());
  for (const ThreadPath& path : paths) copies.push_back(copy_path(function, path));
  for (size_t index = 0; index < paths.size(); ++index) {
    const auto [block, exit] = paths[index].front();
    function[block].successors[exit] = {copies[index]};
  }
  ir::promote_variables(function);
  return true;
}

}  // namespace codegen::opt
