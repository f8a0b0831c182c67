// A function takes at least the slots that it reads before writing them. It may take more, which
// it never reads; those show at its calls, as values that a statement would otherwise leave behind.
// Each statement so bounds a sum of unread arguments, and the bounds of each function are narrowed
// against those sums until nothing changes.
#include "aot/atlas/recovery/argument_counts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "aot/atlas/limits.hpp"
#include "aot/atlas/recovery/statements.hpp"

namespace aot::atlas {
namespace {

// A lower bound. The search keeps the stores of every block that it has seen, which include those
// on its path from the entry; so a slot that it reads unwritten is read unwritten on that path.
uint32_t count_read_arguments(const Function& function) {
  uint32_t count = 0;
  std::set<uint32_t> written;
  std::vector<bool> is_visited(function.blocks.size());
  for (std::vector<uint32_t> pending{0}; !pending.empty();) {
    const uint32_t index = pending.back();
    pending.pop_back();
    if (is_visited[index]) continue;
    is_visited[index] = true;
    const BasicBlock& block = function.blocks[index];
    for (const Step& step : block.steps) {
      if (step.operation == Operation::StoreSlot) written.insert(step.operand);
      if (uses_slot(step.operation) && !written.contains(step.operand)) {
        count = std::max(count, step.operand + 1);
      }
    }
    pending.insert(pending.end(), block.successors.rbegin(), block.successors.rend());
  }
  return count;
}

// Whether no RETURN follows a step that pushes more than a unit.
bool returns_nothing(const Program& program, const Function& function) {
  return std::none_of(function.blocks.begin(), function.blocks.end(), [&](const BasicBlock& block) {
    if (block.steps.back().operation != Operation::Return) return false;
    if (block.steps.size() == 1) return &block != &function.blocks.front();
    const Step& last = block.steps.end()[-2];
    return push_count(last.operation) != 0 && !gives_unit(program, last);
  });
}

// Bounds on how many arguments each function takes without reading them.
class UnreadArguments {
 public:
  struct Bounds {
    int64_t least = 0;
    int64_t most = kMaxArguments;
    bool is_constrained = false;
  };

  explicit UnreadArguments(size_t function_count) : bounds_(function_count) {}

  const Bounds& of(uint32_t function) const { return bounds_[function]; }

  void add(const CallStatement& statement) {
    Sum sum{{}, statement.least_unread, statement.most_unread};
    for (const CallStatement::Call& call : statement.calls) {
      ++sum.call_counts[call.callee];
      Bounds& bounds = bounds_[call.callee];
      bounds.most = std::min<int64_t>({bounds.most, call.values_below, sum.most});
      bounds.is_constrained = true;
    }
    if (sum.most != 0) sums_.push_back(std::move(sum));
  }

  // What is still open after the last round is reported as open, never guessed.
  void narrow() {
    constexpr int kMaxRounds = 64;
    bool has_changed = true;
    for (int round = 0; round < kMaxRounds && has_changed; ++round) {
      has_changed = false;
      for (const Sum& sum : sums_) has_changed = narrow(sum) || has_changed;
    }
  }

 private:
  // least <= the sum, over the callees, of calls * unread arguments <= most
  struct Sum {
    std::map<uint32_t, int64_t> call_counts;
    int64_t least;
    int64_t most;
  };

  bool narrow(const Sum& sum) {
    int64_t lowest = 0;
    int64_t highest = 0;
    for (const auto& [callee, calls] : sum.call_counts) {
      lowest += calls * bounds_[callee].least;
      highest += calls * bounds_[callee].most;
    }
    // No counts account for this statement's values, so it leaves some behind on purpose.
    if (highest < sum.least || lowest > sum.most) return false;
    bool has_changed = false;
    for (const auto& [callee, calls] : sum.call_counts) {
      Bounds& bounds = bounds_[callee];
      const int64_t least = std::max(bounds.least, bounds.most - (highest - sum.least) / calls);
      const int64_t most = std::min(bounds.most, bounds.least + (sum.most - lowest) / calls);
      if (least > most || (least == bounds.least && most == bounds.most)) continue;
      bounds.least = least;
      bounds.most = most;
      has_changed = true;
    }
    return has_changed;
  }

  std::vector<Bounds> bounds_;
  std::vector<Sum> sums_;
};

std::vector<CalleeArity> describe_callees(const Module& module, const Program& program) {
  std::vector<CalleeArity> callees(program.functions.size());
  for (uint32_t index = 0; index < callees.size(); ++index) {
    const Function& function = program.functions[index];
    if (function.blocks.empty()) continue;
    const std::optional<uint32_t> declared = module.functions[index].argument_count;
    callees[index] = {declared ? *declared : count_read_arguments(function), declared.has_value(),
                      returns_nothing(program, function)};
  }
  return callees;
}

UnreadArguments bound_unread_arguments(const Module& module, const Program& program,
                                       const std::vector<CalleeArity>& callees) {
  const Author author = module.labels.empty() ? Author::Compiler : Author::Person;
  UnreadArguments unread(callees.size());
  for (const Function& function : program.functions) {
    for (const CallStatement& statement :
         find_statements(module, program, function, callees, author)) {
      unread.add(statement);
    }
  }
  unread.narrow();
  return unread;
}

// Why these bounds do not give an argument count.
std::string describe_counts(const std::string& name, int64_t least, int64_t most) {
  if (least > kMaxArguments) {
    return fmt::format("{} seems to take {} arguments, more than the limit of {}",
                       support::quote(name), least, kMaxArguments);
  }
  return fmt::format("more than one argument count fits {}: from {} to {}", support::quote(name),
                     least, most);
}

}  // namespace

void infer_argument_counts(Module& module, const Program& program, const SourceMap& map) {
  std::vector<uint32_t> unknown;
  for (uint32_t index = 0; index < program.functions.size(); ++index) {
    if (!program.functions[index].blocks.empty() && !module.functions[index].argument_count) {
      unknown.push_back(index);
    }
  }
  if (unknown.empty()) return;

  const std::vector<CalleeArity> callees = describe_callees(module, program);
  const UnreadArguments unread = bound_unread_arguments(module, program, callees);
  support::Diagnostics diagnostics;
  for (const uint32_t index : unknown) {
    FunctionDeclaration& function = module.functions[index];
    const UnreadArguments::Bounds& bounds = unread.of(index);
    const int64_t least = callees[index].least_arguments + bounds.least;
    const int64_t most =
        bounds.is_constrained ? callees[index].least_arguments + bounds.most : least;
    if (least == most && least <= kMaxArguments) {
      function.argument_count = static_cast<uint32_t>(least);
      continue;
    }
    diagnostics.error(map.function(index), describe_counts(function.name, least, most));
    diagnostics.note(fmt::format("state it in 'section .functions', as in '{} @{} args {}'",
                                 function.name, function.number,
                                 std::min<int64_t>(least, kMaxArguments)));
  }
  diagnostics.throw_if_any();
}

}  // namespace aot::atlas
