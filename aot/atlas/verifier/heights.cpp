// Real code leaves residue on the stack, so paths may meet at different heights. A forward pass
// finds each block's lowest height, which decides what underflows. A backward pass then cuts each
// height down to the values that some step can still read, so that residue costs nothing later.
// Both are shortest-path problems over one summary a block.
#include "aot/atlas/verifier/heights.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>
#include <vector>

namespace aot::atlas {
namespace {

// A block takes `depth` values from the stack that it is entered with, and leaves `left` there.
struct StackSummary {
  explicit StackSummary(const BasicBlock& block) {
    for (const Step& step : block.steps) {
      if (step.pops > left) depth += step.pops - left;
      left = std::max<int64_t>(left - step.pops, 0) + push_count(step.operation);
    }
  }

  int64_t depth = 0;
  int64_t left = 0;
};

std::vector<StackSummary> summarise(const Function& function) {
  return {function.blocks.begin(), function.blocks.end()};
}

}  // namespace

bool HeightChecker::check(Function& function, uint32_t function_index) {
  function_index_ = function_index;
  visits_left_ += kVisitsPerBlock * function.blocks.size();
  find_lowest_heights(function);
  bool is_sound = true;
  for (BasicBlock& block : function.blocks) is_sound = check_block(block) && is_sound;
  if (!is_sound) return false;
  drop_unread_values(function);
  count_carried_values(function);
  return true;
}

// Only a loop that eats its way down a very tall stack takes more than a few visits a block.
void HeightChecker::spend_visit() {
  if (visits_left_-- != 0) return;
  verification_.stop(verification_.map.function(function_index_),
                     "the operand stack's heights do not settle within the limit on work; a loop "
                     "takes more values than it leaves");
}

void HeightChecker::find_lowest_heights(Function& function) {
  const std::vector<StackSummary> summaries = summarise(function);
  for (BasicBlock& block : function.blocks) block.entry_height = UINT32_MAX;
  function.blocks.front().entry_height = 0;
  for (std::set<uint32_t> pending{0}; !pending.empty(); spend_visit()) {
    const uint32_t index = pending.extract(pending.begin()).value();
    const BasicBlock& block = function.blocks[index];
    const int64_t exit_height =
        std::max<int64_t>(block.entry_height - summaries[index].depth, 0) + summaries[index].left;
    for (const uint32_t successor : block.successors) {
      if (exit_height >= function.blocks[successor].entry_height) continue;
      function.blocks[successor].entry_height = static_cast<uint32_t>(exit_height);
      pending.insert(successor);
    }
  }
}

bool HeightChecker::check_block(BasicBlock& block) {
  bool is_sound = true;
  uint32_t height = block.entry_height;
  for (Step& step : block.steps) {
    if (step.pops > height) {
      if (step.operation == Operation::Return) {
        step.operation = Operation::ReturnUnit;
      } else if (verification_.module.code[step.instruction].opcode == kPopOpcode) {
        step.operation = Operation::Nothing;
      } else {
        report_underflow(step, height);
        is_sound = false;
      }
      step.pops = height;
    }
    height += push_count(step.operation) - step.pops;
    if (height > kMaxStackHeight) {
      verification_.stop(
          verification_.map.instruction(step.instruction),
          fmt::format("the operand stack grows past the limit of {} values", kMaxStackHeight));
    }
  }
  return is_sound;
}

void HeightChecker::report_underflow(const Step& step, uint32_t height) {
  verification_.diagnostics.error(
      verification_.map.instruction(step.instruction),
      fmt::format("stack underflow: {} expected {} on the operand stack, found {}",
                  describe_instruction(verification_.module, step.instruction),
                  support::count_of(step.pops, "value"), height));
}

void HeightChecker::drop_unread_values(Function& function) {
  const std::vector<StackSummary> summaries = summarise(function);
  std::vector<std::vector<uint32_t>> predecessors(function.blocks.size());
  std::set<uint32_t, std::greater<>> pending;
  for (uint32_t index = 0; index < function.blocks.size(); ++index) {
    BasicBlock& block = function.blocks[index];
    for (const uint32_t successor : block.successors) predecessors[successor].push_back(index);
    block.entry_height = static_cast<uint32_t>(summaries[index].depth);
    if (block.entry_height != 0) pending.insert(index);
  }
  while (!pending.empty()) {
    const uint32_t index = pending.extract(pending.begin()).value();
    for (const uint32_t predecessor : predecessors[index]) {
      spend_visit();
      const StackSummary& summary = summaries[predecessor];
      const int64_t needed = function.blocks[index].entry_height - summary.left + summary.depth;
      if (needed <= function.blocks[predecessor].entry_height) continue;
      function.blocks[predecessor].entry_height = static_cast<uint32_t>(needed);
      pending.insert(predecessor);
    }
  }
}

void HeightChecker::count_carried_values(const Function& function) {
  for (const BasicBlock& block : function.blocks) carried_ += block.entry_height;
  if (carried_ > kMaxTotalCarried) {
    verification_.stop(
        verification_.map.function(function_index_),
        fmt::format("more operands pass from block to block than the limit of {} for a program",
                    kMaxTotalCarried));
  }
}

}  // namespace aot::atlas
