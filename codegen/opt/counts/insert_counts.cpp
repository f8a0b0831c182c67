// Turns collected pointers into counted ones. Each owned value holds one count from its definition
// to the last use of it or of anything that borrows from it. A store, a return or an owned block
// parameter needs a count: it takes over that of a value that dies there, or else retains.
#include <utility>
#include <vector>

#include "codegen/ir/builder.hpp"
#include "codegen/opt/analysis/aliasing.hpp"
#include "codegen/opt/analysis/liveness.hpp"
#include "codegen/opt/counts/count_passes.hpp"
#include "codegen/opt/counts/final_blocks.hpp"
#include "codegen/opt/counts/ownership.hpp"
#include "codegen/opt/counts/preparation.hpp"
#include "codegen/opt/counts/shared_exits.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

class CountInsertion {
 public:
  CountInsertion(ir::Function& function, const ModuleEffects& effects)
      : function_(function),
        builder_(function),
        control_flow_(function.control_flow()),
        keepers_(infer_keepers(function, effects)),
        liveness_(function, keepers_),
        is_final_(find_final_blocks(function, effects)),
        last_use_(function.values.size()),
        is_dying_(function.values.size()),
        on_entry_(function.blocks.size()) {}

  void run() {
    for (const Block block : function_.blocks.ids()) rewrite(block);
  }

 private:
  // The retains come first, since a release may free what one of them is about to keep.
  struct Adjustment {
    std::vector<Value> retains;
    std::vector<Value> releases;
  };

  void rewrite(Block block) {
    find_last_uses(block);
    const std::vector<Value> instructions = std::exchange(function_[block].instructions, {});
    builder_.move_to(block);
    builder_.set_location(function_[instructions.front()].location);
    Adjustment pending = std::move(on_entry_[block]);
    for (const Value parameter : function_[block].parameters) {
      collect_if_last_use(parameter, parameter, pending.releases);
    }
    for (const Value value : instructions) {
      if (function_[value].opcode != Opcode::Result) emit(std::exchange(pending, {}));
      builder_.set_location(function_[value].location);
      if (value == instructions.back()) {
        rewrite_terminator(block, value);
      } else {
        rewrite_instruction(value, pending);
      }
    }
  }

  // A value that is never used is its own last use.
  void find_last_uses(Block block) {
    const auto note = [&](Value value, Value user) {
      if (keepers_[value]) last_use_[keepers_[value]] = user;
    };
    for (const Value parameter : function_[block].parameters) {
      if (is_owned(parameter)) note(parameter, parameter);
    }
    for (const Value value : function_[block].instructions) {
      if (is_owned(value)) note(value, value);
      for (const Value operand : function_[value].operands) note(operand, value);
    }
    for (const ir::Edge& edge : function_[block].successors) {
      for (const Value argument : edge.arguments) note(argument, function_[block].terminator());
    }
  }

  void collect_if_last_use(Value value, Value user, std::vector<Value>& dying) {
    const Value keeper = keepers_[value];
    if (!keeper || last_use_[keeper] != user) return;
    last_use_[keeper] = Value();
    if (!liveness_.is_live_out(builder_.block(), keeper)) dying.push_back(keeper);
  }

  std::vector<Value> dying_at(Value user) {
    std::vector<Value> dying;
    for (const Value operand : function_[user].operands) collect_if_last_use(operand, user, dying);
    collect_if_last_use(user, user, dying);
    return dying;
  }

  void rewrite_instruction(Value value, Adjustment& after) {
    std::vector<Value> dying = dying_at(value);
    const Opcode opcode = function_[value].opcode;
    if (is_store(opcode) && accessed_type(function_, function_[value]) == ir::Type::Ref) {
      Adjustment adjustment = hand_over({function_[value].operands[2]}, std::move(dying));
      dying = std::exchange(adjustment.releases, {});
      emit(adjustment);
      if (opcode == Opcode::Store && !is_final_[builder_.block()]) {
        dying.push_back(load_old_content(value));
      }
    }
    function_[builder_.block()].instructions.push_back(value);
    if (copies_ref(function_[value]) && is_owned(value)) after.retains.push_back(value);
    after.releases.insert(after.releases.end(), dying.begin(), dying.end());
  }

  Value load_old_content(Value store) {
    ir::Instruction load = function_[store];
    load.opcode = Opcode::Load;
    load.type = ir::Type::Ref;
    load.operands.pop_back();
    return builder_.append(std::move(load));
  }

  void rewrite_terminator(Block block, Value terminator) {
    std::vector<Value> dying = dying_at(terminator);
    for (const ir::Edge& edge : function_[block].successors) {
      for (const Value argument : edge.arguments) collect_if_last_use(argument, terminator, dying);
    }
    if (function_[terminator].opcode == Opcode::Return) {
      emit(hand_over(function_[terminator].operands, dying));
    }
    for (size_t i = 0; i < function_[block].successors.size(); ++i) {
      place_on_edge(block, i, adjustment_on(block, i, dying));
    }
    function_[block].instructions.push_back(terminator);
  }

  // `ending` holds the values whose last use is the terminator, whichever edge it takes.
  Adjustment adjustment_on(Block from, size_t successor, const std::vector<Value>& ending) {
    const ir::Edge& edge = function_[from].successors[successor];
    std::vector<Value> needed;
    for (size_t i = 0; i < edge.arguments.size(); ++i) {
      if (is_owned(function_[edge.target].parameters[i])) needed.push_back(edge.arguments[i]);
    }
    if (is_final_[edge.target]) return hand_over(needed, {});
    std::vector<Value> dying = liveness_.dying_on_edge(from, successor);
    dying.insert(dying.end(), ending.begin(), ending.end());
    return hand_over(needed, std::move(dying));
  }

  void place_on_edge(Block from, size_t edge, Adjustment adjustment) {
    if (adjustment.retains.empty() && adjustment.releases.empty()) return;
    const Block target = function_[from].successors[edge].target;
    if (function_[from].successors.size() == 1) {
      emit(adjustment);
    } else if (control_flow_.predecessors(target).size() == 1) {
      on_entry_[target] = std::move(adjustment);
    } else {
      const Block middle = function_.add_block();
      function_[middle].is_cold = function_[from].is_cold || function_[target].is_cold;
      is_final_.add(is_final_[target]);
      builder_.move_to(middle);
      emit(adjustment);
      builder_.jump(std::exchange(function_[from].successors[edge], {middle}));
      builder_.move_to(from);
    }
  }

  // Provides a count for each Ref among `needed`, and disposes of the counts of `dying`.
  Adjustment hand_over(const std::vector<Value>& needed, std::vector<Value> dying) {
    Adjustment adjustment;
    for (const Value value : dying) is_dying_[value] = true;
    for (const Value value : needed) {
      if (function_[value].type != ir::Type::Ref || function_.constant_bits(value)) continue;
      if (!is_dying_[value]) adjustment.retains.push_back(value);
      is_dying_[value] = false;
    }
    std::erase_if(dying, [&](Value value) { return !is_dying_[value]; });
    for (const Value value : dying) is_dying_[value] = false;
    adjustment.releases = std::move(dying);
    return adjustment;
  }

  void emit(const Adjustment& adjustment) {
    for (const Value value : adjustment.retains) {
      builder_.append({.opcode = Opcode::Retain, .operands = {value}});
    }
    if (is_final_[builder_.block()]) return;
    for (const Value value : adjustment.releases) {
      builder_.append({.opcode = Opcode::Release, .operands = {value}});
    }
  }

  bool is_owned(Value value) const { return keepers_[value] == value; }

  ir::Function& function_;
  ir::Builder builder_;
  graph::Digraph control_flow_;
  Keepers keepers_;
  Liveness liveness_;
  IdVector<Block, bool> is_final_;
  IdVector<Value, Value> last_use_;  // Within the current block.
  IdVector<Value, bool> is_dying_;   // All false outside hand_over.
  IdVector<Block, Adjustment> on_entry_;
};

}  // namespace

bool insert_counts(ir::Module& module) {
  const ModuleEffects effects(module);
  for (ir::Function& function : module.functions) {
    if (!function.has_body()) continue;
    name_every_ref_result(module, function);
    StandIns stand_ins;
    split_live_ranges(function, effects, stand_ins);
    share_exits(function, stand_ins);
    CountInsertion(function, effects).run();
    stand_ins.remove_from(function);
  }
  return true;
}

}  // namespace codegen::opt
