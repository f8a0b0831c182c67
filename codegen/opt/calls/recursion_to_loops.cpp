// A call is in tail position if all that follows is pure, and the function returns its results,
// one of them perhaps combined with other values by an associative and commutative operation. Those
// values go into an accumulator, which every real return then combines with its result.
//
// Recursion that never ends must still overflow the stack, so unless a parameter plainly moves
// towards a bound, the loop counts the frames that it saves.
#include <algorithm>
#include <cstdlib>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "codegen/ir/call_graph.hpp"
#include "codegen/ir/edges.hpp"
#include "codegen/ir/replacements.hpp"
#include "codegen/opt/analysis/facts.hpp"
#include "codegen/opt/analysis/fold.hpp"
#include "codegen/opt/calls/call_passes.hpp"
#include "codegen/opt/calls/tail_calls.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

// More frames than any stack holds.
constexpr int64_t kMaxSavedFrames = int64_t{1} << 26;

// 1 if the call steps the parameter up and the facts keep it from wrapping around, -1 likewise for
// down, and otherwise 0.
int bounded_direction(const ir::Function& function, const Facts& facts, Value call, size_t index) {
  const std::vector<Value>& parameters = function[ir::kEntryBlock].parameters;
  const auto [base, step] = split_offset(function, function[call].operands[index]);
  if (base != parameters[index] || step == 0) return 0;
  const int direction = step > 0 ? 1 : -1;

  // A mere `!=` leaves nearly every value, and does not stop a parameter that starts beyond it.
  const Interval range = facts.interval(base);
  const auto safe = step > 0
                        ? Interval::satisfying(ir::Condition::LessOrEqual, INT64_MAX - step)
                        : Interval::satisfying(ir::Condition::GreaterOrEqual, INT64_MIN - step);
  if (safe && safe->contains(range)) return direction;

  if (step != direction) return 0;
  const auto before = step > 0 ? ir::Condition::Less : ir::Condition::Greater;
  for (size_t limit = 0; limit < parameters.size(); ++limit) {
    const bool is_fixed = function[call].operands[limit] == parameters[limit];
    if (is_fixed && facts.decide(before, base, parameters[limit]) == true) return direction;
  }
  return 0;
}

// Whether every one of the calls moves one same parameter the same way, towards a bound.
bool plainly_terminates(const ir::Function& function, const std::vector<TailCall>& tail_calls) {
  constexpr size_t kMaxParameters = 16;
  const size_t count = function.signature.parameters.size();
  if (count > kMaxParameters) return false;
  std::unordered_map<Block, Value> calls;
  for (const TailCall& tail : tail_calls) calls.emplace(tail.block, tail.call);

  std::vector<int64_t> votes(count);
  Facts facts(function);
  const graph::DominatorTree dominators(function.control_flow());
  visit_with_facts(function, dominators, facts, [&](Block block) {
    const auto found = calls.find(block);
    if (found == calls.end()) return;
    for (size_t index = 0; index < count; ++index) {
      votes[index] += bounded_direction(function, facts, found->second, index);
    }
  });
  return std::ranges::any_of(votes,
                             [&](int64_t sum) { return std::abs(sum) == std::ssize(calls); });
}

class RecursionLoop {
 public:
  // The old entry block becomes the loop's header, which is the last block.
  RecursionLoop(ir::Function& function, std::optional<Accumulation> accumulation,
                ir::FunctionId overflow_trap)
      : function_(function), accumulation_(accumulation), overflow_trap_(overflow_trap) {
    header_ = function.blocks.add(std::exchange(function[ir::kEntryBlock], {}));
    ir::Builder entry(function, ir::kEntryBlock);
    entry.set_location(function.location);
    ir::Edge start{header_};
    for (const ir::Type type : function.signature.parameters) {
      start.arguments.push_back(function.add_parameter(ir::kEntryBlock, type));
    }
    if (accumulation) {
      accumulator_ = function.add_parameter(header_, ir::Type::Int);
      start.arguments.push_back(identity());
    }
    if (overflow_trap) {
      frames_left_ = function.add_parameter(header_, ir::Type::Int);
      start.arguments.push_back(function.integer(kMaxSavedFrames));
    }
    entry.jump(std::move(start));
  }

  void close(const TailCall& tail) {
    const Block block = tail.block == ir::kEntryBlock ? header_ : tail.block;
    const std::vector<Value> results = function_[function_[block].terminator()].operands;
    ir::Builder builder = reopen(function_, block);
    builder.set_location(function_[tail.call].location);
    std::erase_if(function_[block].instructions, [&](Value value) {
      const bool is_result =
          function_[value].opcode == Opcode::Result && function_[value].operands[0] == tail.call;
      // With the identity for the call's result, what was returned is the rest of the combination.
      if (is_result && accumulation_ &&
          std::cmp_equal(function_[value].immediate, accumulation_->result)) {
        replacements_.replace(value, identity());
      }
      return is_result || value == tail.call;
    });

    ir::Edge again{header_, function_[tail.call].operands};
    if (accumulation_) again.arguments.push_back(accumulate(builder, results));
    if (overflow_trap_) {
      const Value left = builder.binary(Opcode::Add, frames_left_, -1);
      builder.guard(builder.compare(ir::Condition::NotEqual, left, 0), overflow_trap_, {});
      again.arguments.push_back(left);
    }
    builder.jump(std::move(again));
  }

  void finish() {
    for (const Block block : function_.blocks.ids()) {
      if (!accumulation_ || !ends_in(function_, block, Opcode::Return)) continue;
      std::vector<Value> results = function_[function_[block].terminator()].operands;
      ir::Builder builder = reopen(function_, block);
      results[accumulation_->result] = accumulate(builder, results);
      builder.return_values(std::move(results));
    }
    replacements_.apply(function_);
  }

 private:
  Value identity() { return function_.integer(neutral_operand(accumulation_->opcode).value()); }

  Value accumulate(ir::Builder& builder, const std::vector<Value>& results) const {
    return builder.binary(accumulation_->opcode, accumulator_, results[accumulation_->result]);
  }

  ir::Function& function_;
  std::optional<Accumulation> accumulation_;
  ir::FunctionId overflow_trap_;
  Block header_;
  Value accumulator_;
  Value frames_left_;
  ir::Replacements replacements_;
};

bool make_loop(ir::Module& module, ir::FunctionId id) {
  ir::Function function = module.functions[id];
  duplicate_returns(function);
  const TailCalls tails = find_tail_calls(function, id);
  if (tails.calls.empty()) return false;
  const bool needs_count = !plainly_terminates(function, tails.calls);
  if (needs_count && !module.stack_overflow_trap) return false;

  RecursionLoop loop(function, tails.accumulation,
                     needs_count ? module.stack_overflow_trap : ir::FunctionId());
  for (const TailCall& tail : tails.calls) loop.close(tail);
  loop.finish();
  module.functions[id] = std::move(function);
  return true;
}

}  // namespace

bool recursion_to_loops(ir::Module& module) {
  const ir::CallGraph calls(module);
  bool changed = false;
  for (const ir::FunctionId id : module.functions.ids()) {
    if (calls.self_calls(id) != 0) changed |= make_loop(module, id);
  }
  return changed;
}

}  // namespace codegen::opt
