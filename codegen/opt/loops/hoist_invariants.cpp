// Loop-invariant code motion, from the innermost loops outwards. Speculatable operations move from
// any block that is not cold. Loads, divisions and guards move only from the start of the header,
// up to the first instruction that stays and could end the program, since only there is it certain
// that they run, and that what they rely on has been checked.
#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "codegen/ir/edges.hpp"
#include "codegen/opt/loops/loop_passes.hpp"
#include "codegen/opt/loops/loop_writes.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

// Loops with more levels inside them are left alone, so no instruction is visited more often.
constexpr uint32_t kMaxHoistedLevels = 8;

class Hoister {
 public:
  Hoister(const ModuleEffects& effects, LoopNest& nest, Loop loop)
      : effects_(effects),
        nest_(nest),
        function_(nest.function()),
        loop_(loop),
        writes_(effects, nest, loop) {}

  bool run() {
    for (const Block block : nest_.blocks(loop_)) {
      if (nest_.forest().loop_of(block) != loop_ || function_[block].is_cold) continue;
      is_sure_to_run_ = block == nest_.header(loop_);
      std::vector<Value> staying;
      for (const Value value : function_[block].instructions) {
        if (!try_to_hoist(value)) staying.push_back(value);
      }
      function_[block].instructions = std::move(staying);
      hoist_choice(block);
    }
    std::vector<Value>& preheader = function_[nest_.preheader(loop_)].instructions;
    preheader.insert(preheader.end() - 1, hoisted_.begin(), hoisted_.end());
    return changed_;
  }

 private:
  bool try_to_hoist(Value value) {
    if (nest_.has_invariant_operands(loop_, value) && can_move(value)) {
      move_out(value);
      return true;
    }
    if (is_sure_to_run_) {
      effects_.accumulate(function_, value, passed_);
      is_sure_to_run_ = !passed_.is_observable && !passed_.may_diverge;
    }
    return false;
  }

  // An invariant branch that only chooses between invariant arguments becomes Selects.
  void hoist_choice(Block block) {
    const ir::Instruction branch = function_[function_[block].terminator()];
    if (branch.opcode != Opcode::Branch || !nest_.is_invariant(loop_, branch.operands[0])) return;
    ir::Edge& first = function_[block].successors[0];
    const ir::Edge& second = function_[block].successors[1];
    const auto can_select = [&](Value a, Value b) {
      return a == b || (nest_.is_invariant(loop_, a) && nest_.is_invariant(loop_, b));
    };
    if (first.target != second.target ||
        !std::ranges::equal(first.arguments, second.arguments, can_select)) {
      return;
    }
    for (size_t index = 0; index < first.arguments.size(); ++index) {
      Value& argument = first.arguments[index];
      if (argument == second.arguments[index]) continue;
      argument =
          function_.values.add({.opcode = Opcode::Select,
                                .type = function_[argument].type,
                                .operands = {branch.operands[0], argument, second.arguments[index]},
                                .location = branch.location});
      move_out(argument);
    }
    keep_only_edge(function_, block, 0);
    changed_ = true;
  }

  void move_out(Value value) {
    nest_.note_hoisted(loop_, value);
    hoisted_.push_back(value);
    changed_ = true;
  }

  bool can_move(Value value) const {
    const ir::Instruction& instruction = function_[value];
    if (ir::has_trait(instruction.opcode, ir::kSpeculatable)) return true;
    if (ir::is_division(instruction.opcode)) {
      const int64_t divisor = function_.constant_bits(instruction.operands[1]).value_or(0);
      return is_sure_to_run_ || divisor > 0;
    }
    if (!is_sure_to_run_) return false;
    if (instruction.opcode == Opcode::Load) return !writes_.may_change(instruction);
    return instruction.opcode == Opcode::Guard && (passed_.writes.empty() || !reads_memory(value));
  }

  // If a guard's trap does, it could tell that a store has not happened yet.
  bool reads_memory(Value instruction) const {
    EffectSummary summary;
    effects_.accumulate(function_, instruction, summary);
    return !summary.reads.empty();
  }

  const ModuleEffects& effects_;
  LoopNest& nest_;
  ir::Function& function_;
  Loop loop_;
  LoopWrites writes_;
  std::vector<Value> hoisted_;
  EffectSummary passed_;         // Of the instructions that stay in the header.
  bool is_sure_to_run_ = false;  // The instruction at hand, once the loop is entered.
  bool changed_ = false;
};

}  // namespace

bool hoist_invariants(const ModuleEffects& effects, ir::Function& function) {
  if (!has_cycle(function)) return false;
  LoopNest nest(function);
  bool changed = false;
  IdVector<Loop, uint32_t> levels(nest.forest().size(), 1);
  for (size_t index = levels.size(); index-- > 0;) {
    const Loop loop(index);
    if (const Loop parent = nest.forest().parent(loop)) {
      levels[parent] = std::max(levels[parent], levels[loop] + 1);
    }
    if (levels[loop] > kMaxHoistedLevels || nest.is_cold(loop)) continue;
    changed |= Hoister(effects, nest, loop).run();
  }
  if (!changed) nest.restore();
  return changed;
}

}  // namespace codegen::opt
