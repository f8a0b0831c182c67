// A value that is computed from an induction variable with a multiplication becomes an induction
// variable itself, and so takes one addition. Values that differ by a constant share one. Scaling
// by 2, 4 or 8 is left alone, since an address does it for nothing.
#include <algorithm>
#include <optional>
#include <unordered_set>
#include <vector>

#include "codegen/ir/edges.hpp"
#include "codegen/opt/loops/induction.hpp"
#include "codegen/opt/loops/loop_editor.hpp"
#include "codegen/opt/loops/loop_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

// Each takes a register for itself, and perhaps one for its step.
constexpr size_t kMaxNewVariables = 3;
constexpr size_t kMaxReducedSize = 200;

// The last values in each chain of arithmetic on a product, in the order of their first uses.
std::vector<Value> find_products(const LoopNest& nest, Loop loop, const Inductions& inductions) {
  const ir::Function& function = nest.function();
  std::unordered_set<Value> products;
  std::vector<Value> used;
  for (const ir::Block block : nest.blocks(loop)) {
    if (function[block].is_cold) continue;
    for (const Value value : function[block].instructions) {
      const ir::Instruction& instruction = function[value];
      const bool is_induction = inductions.of(value).has_value();
      if (is_induction && instruction.opcode == Opcode::Mul) products.insert(value);
      for (const Value operand : instruction.operands) {
        if (!products.contains(operand)) continue;
        if (is_induction && instruction.opcode != Opcode::Shl) {
          products.insert(value);
        } else if (std::ranges::count(used, operand) == 0) {
          used.push_back(operand);
        }
      }
    }
  }
  return used;
}

class StrengthReduction {
 public:
  StrengthReduction(const LoopNest& nest, Loop loop)
      : nest_(nest), loop_(loop), function_(nest.function()) {}

  bool run() {
    const Inductions inductions(nest_, loop_);
    for (const Value product : find_products(nest_, loop_, inductions)) {
      if (const std::optional<Recurrence> recurrence = inductions.of(product)) {
        reduce(product, *recurrence);
      }
    }
    return !variables_.empty();
  }

 private:
  struct NewVariable {
    Recurrence recurrence;
    Value parameter;
  };

  void reduce(Value product, const Recurrence& recurrence) {
    auto variable = std::ranges::find_if(variables_, [&](const NewVariable& candidate) {
      return candidate.recurrence.step == recurrence.step &&
             (recurrence.start - candidate.recurrence.start).as_constant();
    });
    if (variable == variables_.end()) {
      if (variables_.size() == kMaxNewVariables) return;
      variable = variables_.insert(variable, {recurrence, add_variable(recurrence)});
    }
    const Polynomial difference = recurrence.start - variable->recurrence.start;
    const Value offset = function_.integer(difference.constant_term());
    function_[product].opcode = Opcode::Add;
    function_[product].operands = {variable->parameter, offset};
  }

  Value add_variable(const Recurrence& recurrence) {
    const Value parameter = function_.add_parameter(nest_.header(loop_), ir::Type::Int);
    Value step;
    before_terminator(function_, nest_.preheader(loop_), [&](ir::Builder& builder) {
      const Value start = recurrence.start.emit(builder);
      nest_.entry_edge(loop_).arguments.push_back(start);
      step = recurrence.step.emit(builder);
    });
    before_terminator(function_, nest_.latch(loop_), [&](ir::Builder& builder) {
      const Value next = builder.binary(Opcode::Add, parameter, step);
      nest_.back_edge(loop_).arguments.push_back(next);
    });
    return parameter;
  }

  const LoopNest& nest_;
  Loop loop_;
  ir::Function& function_;
  std::vector<NewVariable> variables_;
};

}  // namespace

bool reduce_strength(ir::Function& function) {
  return LoopEditor::edit_innermost(function, [&](const LoopEditor& editor, Loop loop) {
    return count_instructions(function, editor.blocks(loop)) <= kMaxReducedSize &&
           StrengthReduction(editor, loop).run();
  });
}

}  // namespace codegen::opt
