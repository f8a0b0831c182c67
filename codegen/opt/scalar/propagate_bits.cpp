// Conditional constant propagation (Wegman and Zadeck), bit by bit. It starts from the hope that no
// block runs, and sweeps in reverse postorder, admitting an edge once its condition may hold. Only
// news on a back edge calls for another sweep, and widening keeps those few.
#include "codegen/opt/scalar/propagate_bits.hpp"

#include "codegen/opt/scalar/edges.hpp"

namespace codegen::opt {
namespace {

// A counter would lose one bit in each sweep. Instead a number that keeps changing loses all but
// its sign and its low bits at once, then its sign, and then the rest.
KnownBits widen_bits(KnownBits before, KnownBits after) {
  if (before.is_constant() || before == after) return after;
  const int kept_low_bits = std::countr_zero(after.unknown());
  uint64_t kept = uint64_t{1} << 63;
  if (kept_low_bits == std::countr_zero(before.unknown())) kept |= low_bits(kept_low_bits);
  return {after.zeros & kept, after.ones & kept};
}

class BitPropagation {
 public:
  explicit BitPropagation(const ir::Function& function)
      : function_(function), bits_(function.values.size()), may_run_(function.blocks.size()) {
    may_run_[ir::kEntryBlock] = true;
  }

  KnownBitsTable run() && {
    constexpr int kMaxSweeps = 12;
    for (int sweeps = 1; sweep(); ++sweeps) {
      if (sweeps == kMaxSweeps) give_up_on_back_edges();
    }
    return std::move(bits_);
  }

 private:
  // Returns whether anything changed in a block that it had already passed.
  bool sweep() {
    bool is_stale = false;
    for (const ir::Block block : function_.blocks.ids()) {
      if (!may_run_[block]) continue;
      const ir::BasicBlock& body = function_[block];
      for (const ir::Value value : body.instructions) {
        bits_[value] = derive_bits(function_, bits_, function_[value]);
      }
      for (const ir::Edge& edge : possible_edges(body)) {
        const bool is_back_edge = !(block < edge.target);
        is_stale |= flow_along(edge, is_back_edge) && is_back_edge;
      }
    }
    return is_stale;
  }

  std::span<const ir::Edge> possible_edges(const ir::BasicBlock& block) const {
    if (block.successors.size() <= 1) return block.successors;
    const KnownBits selector = known_bits(function_, bits_, selector_of(function_, block));
    if (!selector.is_constant()) return block.successors;
    return {&block.successors[taken_edge(function_, block, selector.ones)], 1};
  }

  bool flow_along(const ir::Edge& edge, bool widens) {
    const bool is_first = !may_run_[edge.target];
    may_run_[edge.target] = true;
    bool changed = is_first;
    const std::vector<ir::Value>& parameters = function_[edge.target].parameters;
    for (size_t index = 0; index < parameters.size(); ++index) {
      const KnownBits before = bits_[parameters[index]];
      KnownBits after = known_bits(function_, bits_, edge.arguments[index]);
      if (!is_first) after = widens ? widen_bits(before, before.meet(after)) : before.meet(after);
      bits_[parameters[index]] = after;
      changed |= after != before;
    }
    return changed;
  }

  void give_up_on_back_edges() {
    for (const ir::Block block : function_.blocks.ids()) {
      for (const ir::Edge& edge : function_[block].successors) {
        if (block < edge.target) continue;
        may_run_[edge.target] = true;
        for (const ir::Value parameter : function_[edge.target].parameters) bits_[parameter] = {};
      }
    }
  }

  const ir::Function& function_;
  KnownBitsTable bits_;
  IdVector<ir::Block, bool> may_run_;
};

}  // namespace

KnownBitsTable propagate_bits(const ir::Function& function) {
  return BitPropagation(function).run();
}

}  // namespace codegen::opt
