// A compare fused with its branch is cheaper than a truth value in a register, the second test is
// often not needed at all, and the analyses of loops see each bound by itself. The branches that
// are better off whole have become Selects before this runs.
#include <utility>
#include <vector>

#include "codegen/ir/edges.hpp"
#include "codegen/ir/uses.hpp"
#include "codegen/opt/analysis/propagate_bits.hpp"
#include "codegen/opt/scalar/scalar_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

class ConditionSplitting {
 public:
  explicit ConditionSplitting(ir::Function& function) : function_(function) {}

  bool run() {
    bool changed = false;
    for (const Block block : function_.blocks.ids()) changed |= split_guards(block);
    // The blocks that are added get their turn too.
    for (size_t index = 0; index < function_.blocks.size(); ++index) {
      while (split_branch(Block(index))) changed = true;
    }
    return changed;
  }

 private:
  // A condition that is needed elsewhere too is computed anyway.
  bool combines_conditions(Value condition, Opcode opcode) {
    const Term term(function_, condition);
    if (term.opcode != opcode || function_.constant_bits(term.b)) return false;
    if (uses_.empty()) {
      uses_ = count_uses(function_);
      bits_ = propagate_bits(function_);
    }
    return uses_[condition] == 1 && known_bits(function_, bits_, term.a).is_truth_value() &&
           known_bits(function_, bits_, term.b).is_truth_value();
  }

  bool split_guards(Block block) {
    std::vector<Value> result;
    std::vector<Value> pending;
    for (const Value original : function_[block].instructions) {
      for (pending = {original}; !pending.empty();) {
        const Term term(function_, pending.back());
        if (term.opcode == Opcode::Guard && combines_conditions(term.a, Opcode::And)) {
          const Term both(function_, term.a);
          function_[pending.back()].operands[0] = both.b;
          pending.push_back(function_.values.add(function_[pending.back()]));
          function_[pending.back()].operands[0] = both.a;
        } else {
          result.push_back(pending.back());
          pending.pop_back();
        }
      }
    }
    const bool changed = result.size() != function_[block].instructions.size();
    function_[block].instructions = std::move(result);
    return changed;
  }

  bool split_branch(Block block) {
    if (!ends_in(function_, block, Opcode::Branch)) return false;
    const Value condition = selector_of(function_, function_[block]);
    const bool is_and = combines_conditions(condition, Opcode::And);
    if (!is_and && !combines_conditions(condition, Opcode::Or)) return false;

    const Term term(function_, condition);
    const ir::Edge if_true = function_[block].successors[0];
    const ir::Edge if_false = function_[block].successors[1];
    const ir::Edge second{function_.add_block()};
    function_[second.target].is_cold = function_[block].is_cold;
    ir::Builder builder = reopen(function_, block);
    builder.branch(term.a, is_and ? second : if_true, is_and ? if_false : second);
    builder.move_to(second.target);
    builder.branch(term.b, if_true, if_false);
    return true;
  }

  ir::Function& function_;
  // Both are worked out on first need, which is before any change.
  IdVector<Value, uint32_t> uses_;
  KnownBitsTable bits_;
};

}  // namespace

bool split_conditions(ir::Function& function) {
  return ConditionSplitting(function).run();
}

}  // namespace codegen::opt
