// Loop-invariant code motion, from the innermost loops outwards. Speculatable operations move from
// any block that is not cold. Loads, divisions and guards move only from the start of the header,
// up to the first instruction that stays and could end the program, since only there is it certain
// that they run, and that what they rely on has been checked.
#include <algorithm>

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
      is_certain_ = block == nest_.header(loop_);
      std::vector<Value> staying;
      for (const Value value : function_[block].instructions) {
        if (!try_to_hoist(value)) staying.push_back(value);
      }
      function_[block].instructions = std::move(staying);
    }
    std::vector<Value>& preheader = function_[nest_.preheader(loop_)].instructions;
    preheader.insert(preheader.end() - 1, hoisted_.begin(), hoisted_.end());
    return !hoisted_.empty();
  }

 private:
  bool try_to_hoist(Value value) {
    if (nest_.has_invariant_operands(loop_, value) && can_move(function_[value])) {
      nest_.note_hoisted(loop_, value);
      hoisted_.push_back(value);
      return true;
    }
    if (is_certain_) {
      effects_.accumulate(function_, value, passed_);
      is_certain_ = !passed_.is_observable && !passed_.may_diverge;
    }
    return false;
  }

  bool can_move(const ir::Instruction& instruction) const {
    if (ir::has_trait(instruction.opcode, ir::kSpeculatable)) return true;
    if (ir::has_trait(instruction.opcode, ir::kPure)) {
      const int64_t divisor = function_.constant_bits(instruction.operands[1]).value_or(0);
      return is_certain_ || divisor > 0;
    }
    if (!is_certain_) return false;
    if (instruction.opcode == Opcode::Load) return !writes_.may_change(instruction);
    return instruction.opcode == Opcode::Guard &&
           (passed_.writes.empty() || !shows_object(instruction));
  }

  // If so, the trap could tell that a store has not happened yet.
  bool shows_object(const ir::Instruction& guard) const {
    return std::ranges::any_of(guard.operands, [&](Value operand) {
      return function_[operand].type == ir::Type::Ref && !function_.constant_bits(operand);
    });
  }

  const ModuleEffects& effects_;
  LoopNest& nest_;
  ir::Function& function_;
  Loop loop_;
  LoopWrites writes_;
  std::vector<Value> hoisted_;
  EffectSummary passed_;  // Of the instructions that stay in the header.
  bool is_certain_ = false;
};

}  // namespace

bool hoist_invariants(const ModuleEffects& effects, ir::Function& function) {
  if (!has_cycle(function)) return false;
  LoopNest nest(function);
  bool changed = nest.has_added_blocks();
  IdVector<Loop, uint32_t> levels(nest.forest().size(), 1);
  for (size_t index = levels.size(); index-- > 0;) {
    const Loop loop(index);
    if (const Loop parent = nest.forest().parent(loop)) {
      levels[parent] = std::max(levels[parent], levels[loop] + 1);
    }
    if (levels[loop] > kMaxHoistedLevels || nest.is_cold(loop)) continue;
    changed |= Hoister(effects, nest, loop).run();
  }
  return changed;
}

}  // namespace codegen::opt
