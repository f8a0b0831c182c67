// Tidies up after count insertion. A retain and a later release of the same value cancel if nothing
// between them can free an object. A count of a value that is known to be null is dropped, and one
// of a value that is known not to be is marked so.
#include <cstdint>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "codegen/graph/dominator_tree.hpp"
#include "codegen/opt/analysis/aliasing.hpp"
#include "codegen/opt/counts/count_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

// Walks the dominator tree, learning from accesses, guards and branches which Refs are null.
class CountSimplification {
 public:
  explicit CountSimplification(ir::Function& function)
      : function_(function),
        control_flow_(function.control_flow()),
        dominators_(control_flow_),
        facts_(function.values.size()) {}

  bool run() {
    for (const Block block : dominators_.preorder()) {
      block_ = block;
      learn_from_incoming_branch();
      for (const Value value : std::exchange(function_[block].instructions, {})) visit(value);
      std::erase(function_[block].instructions, Value());
    }
    return changed_;
  }

 private:
  enum class Nullness : uint8_t { Unknown, Null, NotNull };
  struct Fact {
    Block block;  // It holds in all that this dominates.
    Nullness nullness = Nullness::Unknown;
  };

  void visit(Value value) {
    const ir::Instruction& instruction = function_[value];
    const Opcode opcode = instruction.opcode;
    // A release may free an object, but adjacent ones may run in any order. So retains stay open to
    // cancelling until the run of releases ends.
    if (opcode != Opcode::Release && std::exchange(has_released_, false)) settle_open_retains();
    if (opcode == Opcode::Retain || opcode == Opcode::Release) return visit_count(value);

    function_[block_].instructions.push_back(value);
    if (is_access(opcode)) learn(instruction.operands[0], Nullness::NotNull);
    if (opcode == Opcode::Guard) learn_from_test(instruction.operands[0], true);
    if (opcode == Opcode::Call || opcode == Opcode::Allocate ||
        has_trait(opcode, ir::kTerminator)) {
      settle_open_retains();
    }
  }

  void visit_count(Value count) {
    const Value object = function_[count].operands[0];
    std::vector<Value>& kept = function_[block_].instructions;
    if (nullness(object) == Nullness::Null) {
      changed_ = true;
    } else if (function_[count].opcode == Opcode::Retain) {
      open_retains_[object].push_back(kept.size());
      retained_.push_back(object);
      keep(count);
    } else if (std::vector<size_t>& open = open_retains_[object]; !open.empty()) {
      kept[open.back()] = Value();
      open.pop_back();
      changed_ = true;
    } else {
      has_released_ = true;
      keep(count);
    }
  }

  void keep(Value count) {
    ir::Instruction& instruction = function_[count];
    if (instruction.immediate == 0 && nullness(instruction.operands[0]) == Nullness::NotNull) {
      instruction.immediate = 1;
      changed_ = true;
    }
    function_[block_].instructions.push_back(count);
  }

  void settle_open_retains() {
    for (const Value object : retained_) open_retains_.erase(object);
    retained_.clear();
  }

  void learn_from_incoming_branch() {
    const std::span<const Block> predecessors = control_flow_.predecessors(block_);
    if (predecessors.size() != 1) return;
    const ir::BasicBlock& source = function_[predecessors[0]];
    const ir::Instruction& terminator = function_[source.terminator()];
    if (terminator.opcode != Opcode::Branch) return;
    learn_from_test(terminator.operands[0], source.successors[0].target == block_);
  }

  void learn_from_test(Value condition, bool holds) {
    const ir::Instruction& test = function_[condition];
    if (test.opcode != Opcode::Compare || function_[test.operands[0]].type != ir::Type::Ref) return;
    const bool are_equal = holds == (test.condition == ir::Condition::Equal);
    for (const size_t side : {0, 1}) {
      if (nullness(test.operands[side]) != Nullness::Null) continue;
      learn(test.operands[1 - side], are_equal ? Nullness::Null : Nullness::NotNull);
    }
  }

  void learn(Value object, Nullness learned) {
    if (function_[object].type != ir::Type::Ref || nullness(object) != Nullness::Unknown) return;
    facts_[object] = {block_, learned};
    if (learned == Nullness::NotNull) delay_open_retains(object);
  }

  // Moving them down to here saves their test for null.
  void delay_open_retains(Value object) {
    const auto open = open_retains_.find(object);
    if (open == open_retains_.end()) return;
    std::vector<Value>& kept = function_[block_].instructions;
    for (size_t& position : open->second) {
      keep(std::exchange(kept[position], Value()));
      position = kept.size() - 1;
    }
  }

  Nullness nullness(Value object) const {
    const Opcode opcode = function_[object].opcode;
    if (opcode == Opcode::Constant) return Nullness::Null;
    if (opcode == Opcode::Allocate || opcode == Opcode::Address) return Nullness::NotNull;
    const Fact& fact = facts_[object];
    return fact.block && dominators_.dominates(fact.block, block_) ? fact.nullness
                                                                   : Nullness::Unknown;
  }

  ir::Function& function_;
  graph::Digraph control_flow_;
  graph::DominatorTree dominators_;
  IdVector<Value, Fact> facts_;
  Block block_;
  // Where each value has been retained since the last thing that could free an object.
  std::unordered_map<Value, std::vector<size_t>> open_retains_;
  std::vector<Value> retained_;
  bool has_released_ = false;
  bool changed_ = false;
};

}  // namespace

bool simplify_counts(ir::Function& function) {
  return CountSimplification(function).run();
}

}  // namespace codegen::opt
