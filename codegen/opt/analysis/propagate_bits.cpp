// Sparse conditional constant propagation (Wegman and Zadeck), bit by bit. It starts from the hope
// that no block runs, and opens an edge once its condition may hold. Knowledge of a value only ever
// shrinks, and each time it does, what depends on it is looked at again.
#include "codegen/opt/analysis/propagate_bits.hpp"

#include <bit>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "codegen/ir/edges.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Value;

// A counter would lose its bits one at a time. Instead a number that keeps changing loses all but
// its sign and its low bits at once, and the low bits too if they change.
KnownBits widen_bits(KnownBits before, KnownBits after) {
  const int kept_low_bits = std::countr_zero(after.unknown());
  uint64_t kept = kSignBit;
  if (kept_low_bits == std::countr_zero(before.unknown())) kept |= low_bits(kept_low_bits);
  return {after.zeros & kept, after.ones & kept};
}

class BitPropagation {
 public:
  explicit BitPropagation(const ir::Function& function)
      : function_(function),
        bits_(function.values.size()),
        states_(function.values.size()),
        may_run_(function.blocks.size()) {}

  KnownBitsTable run() && {
    for (unvisited_.push(ir::kEntryBlock.index()); !unvisited_.empty();) {
      const Block block(unvisited_.top());
      unvisited_.pop();
      visit(block);
      while (!changed_.empty()) {
        const Value value = changed_.back();
        changed_.pop_back();
        revisit_dependents(value);
      }
    }
    return std::move(bits_);
  }

 private:
  // How often a value may change before it is widened.
  static constexpr uint8_t kExactChanges = 3;

  using DependentId = Id<struct DependentTag>;

  // An instruction that uses a value, a parameter that gets it, or a block that branches on it.
  struct Dependent {
    Value user;
    Block branching;
    DependentId next;
  };

  struct State {
    DependentId dependents;
    uint8_t changes = 0;
  };

  KnownBits bits_of(Value value) const { return known_bits(function_, bits_, value); }

  void visit(Block block) {
    const ir::BasicBlock& body = function_[block];
    for (const Value value : body.instructions) {
      const ir::Instruction& instruction = function_[value];
      bits_[value] = derive_bits(function_, bits_, instruction);
      if (bits_[value] == KnownBits()) continue;
      for (const Value operand : instruction.operands) watch(operand, value, {});
    }
    if (body.successors.size() > 1) {
      const Value selector = selector_of(function_, body);
      if (const KnownBits known = bits_of(selector); known.is_constant()) {
        watch(selector, {}, block);
        return open(body.successors[taken_edge(function_, body, known.ones)]);
      }
    }
    for (const ir::Edge& edge : body.successors) open(edge);
  }

  void watch(Value value, Value user, Block branching) {
    if (bits_[value] == KnownBits()) return;
    DependentId& first = states_[value].dependents;
    first = dependents_.add({user, branching, first});
  }

  void open(const ir::Edge& edge) {
    const bool is_first = !may_run_[edge.target];
    may_run_[edge.target] = true;
    if (is_first) unvisited_.push(edge.target.index());
    for (size_t index = 0; index < edge.arguments.size(); ++index) {
      const Value parameter = function_[edge.target].parameters[index];
      if (is_first) bits_[parameter] = bits_of(edge.arguments[index]);
      weaken(parameter, bits_of(edge.arguments[index]));
      watch(edge.arguments[index], parameter, {});
    }
  }

  void weaken(Value value, KnownBits also_possible) {
    const KnownBits before = bits_[value];
    const KnownBits after = before.meet(also_possible);
    if (after == before) return;
    // Until something depends on it, a change costs nothing.
    State& state = states_[value];
    const bool widens = state.dependents && ++state.changes > kExactChanges;
    bits_[value] = widens ? widen_bits(before, after) : after;
    if (state.dependents) changed_.push_back(value);
  }

  void revisit_dependents(Value value) {
    for (DependentId id = states_[value].dependents; id; id = dependents_[id].next) {
      const Value user = dependents_[id].user;
      if (const Block block = std::exchange(dependents_[id].branching, {})) {
        for (const ir::Edge& edge : function_[block].successors) open(edge);
      } else if (user && function_[user].opcode == ir::Opcode::Parameter) {
        weaken(user, bits_[value]);
      } else if (user) {
        weaken(user, derive_bits(function_, bits_, function_[user]));
      }
    }
  }

  const ir::Function& function_;
  KnownBitsTable bits_;
  IdVector<Value, State> states_;
  IdVector<DependentId, Dependent> dependents_;
  std::vector<Value> changed_;
  IdVector<Block, bool> may_run_;
  // Earliest first, so that a merge is usually seen after all its predecessors.
  std::priority_queue<uint32_t, std::vector<uint32_t>, std::greater<>> unvisited_;
};

}  // namespace

KnownBitsTable propagate_bits(const ir::Function& function) {
  return BitPropagation(function).run();
}

}  // namespace codegen::opt
