// Goes through the function backwards, so that a value's users have found their places before it
// does. It moves to the last block that dominates them all and is entered only by a branch, unless
// that would take it into a loop.
#include <utility>
#include <vector>

#include "codegen/graph/common_dominators.hpp"
#include "codegen/opt/analysis/control_flow.hpp"
#include "codegen/opt/scalar/scalar_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Value;

class Sinking {
 public:
  explicit Sinking(ir::Function& function)
      : function_(function),
        flow_(function),
        common_dominators_(flow_.edges, flow_.dominators),
        needed_in_(function.values.size()),
        arrivals_(function.blocks.size()) {}

  bool run() {
    bool changed = false;
    for (size_t index = function_.blocks.size(); index-- > 0;) changed |= sink_from(Block(index));
    for (const Block block : function_.blocks.ids()) {
      std::vector<Value>& instructions = function_[block].instructions;
      instructions.insert(instructions.begin(), arrivals_[block].rbegin(), arrivals_[block].rend());
    }
    return changed;
  }

 private:
  // How far up the dominator tree a search goes before it leaves the value where it is.
  static constexpr int kMaxClimb = 64;

  bool sink_from(Block block) {
    ir::BasicBlock& body = function_[block];
    for (const ir::Edge& edge : body.successors) {
      for (const Value argument : edge.arguments) note_use(argument, block);
    }
    for (size_t position = body.instructions.size(); position-- > 0;) {
      Value& value = body.instructions[position];
      const Block place = best_place(value, block);
      for (const Value operand : function_[value].operands) note_use(operand, place);
      if (place != block) arrivals_[place].push_back(std::exchange(value, {}));
    }
    return std::erase(body.instructions, Value()) != 0;
  }

  void note_use(Value value, Block user) {
    if (!has_trait(function_[value].opcode, ir::kPure) || function_[value].is_floating()) return;
    Block& common = needed_in_[value];
    common = common ? common_dominators_.nearest(common, user) : user;
  }

  Block best_place(Value value, Block home) const {
    Block place = needed_in_[value];
    for (int climbed = 0; place && home < place && climbed < kMaxClimb; ++climbed) {
      const graph::Loop loop = flow_.loops.loop_of(place);
      const bool enters_loop = loop && !flow_.loops.contains(loop, home);
      if (!enters_loop && flow_.edges.predecessors(place).size() == 1) return place;
      place = flow_.dominators.immediate_dominator(enters_loop ? flow_.loops.header(loop) : place);
    }
    return home;
  }

  ir::Function& function_;
  ControlFlow flow_;
  graph::CommonDominators common_dominators_;
  IdVector<Value, Block> needed_in_;  // The nearest common dominator of a pure value's uses.
  IdVector<Block, std::vector<Value>> arrivals_;
};

}  // namespace

bool sink_values(ir::Function& function) {
  return function.blocks.size() > 1 && Sinking(function).run();
}

}  // namespace codegen::opt
