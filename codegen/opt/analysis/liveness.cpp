// Liveness spreads backwards from uses to definitions, for a batch of 64 values at a time. Values
// whose ranges are alike share a batch, and only the blocks that it spans are visited.
#include "codegen/opt/analysis/liveness.hpp"

#include <algorithm>
#include <optional>
#include <queue>
#include <span>
#include <utility>

#include "codegen/ir/uses.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Value;

struct DistantUses {
  Value value;
  Block home;
  std::vector<Block> users;  // Ascending.

  // Ranges whose lengths are within a factor of 16, and then nearby ones, sort together.
  auto likeness() const {
    return std::pair(std::bit_width(users.back().index() - home.index()) / 4, home.index());
  }
};

std::vector<DistantUses> find_distant_uses(const ir::Function& function,
                                           const IdVector<Value, Value>& subjects) {
  std::vector<DistantUses> found;
  IdVector<Value, std::optional<uint32_t>> indexes(function.values.size());
  const IdVector<Value, Block> homes = find_homes(function);
  const auto note_use = [&](Block block, Value used) {
    const Value value = subjects[used];
    if (!value || homes[value] == block) return;
    std::optional<uint32_t>& index = indexes[value];
    if (!index) {
      index = found.size();
      found.push_back({value, homes[value], {}});
    }
    found[*index].users.push_back(block);
  };
  for (const Block block : function.blocks.ids()) {
    function.for_each_use(block, [&](Value used) { note_use(block, used); });
  }
  std::ranges::stable_sort(found, {}, &DistantUses::likeness);
  return found;
}

}  // namespace

class Liveness::Solver {
 public:
  Solver(const ir::Function& function, Liveness& result)
      : result_(result), edges_(function.control_flow()), states_(function.blocks.size()) {}

  void solve(std::span<const DistantUses> batch) {
    start_ = UINT32_MAX;
    end_ = 0;
    swept_to_ = UINT32_MAX;
    for (size_t bit = 0; bit < batch.size(); ++bit) {
      states_[batch[bit].home].defined |= Mask{1} << bit;
      start_ = std::min(start_, batch[bit].home.index());
      for (const Block user : batch[bit].users) add_live_in(user, Mask{1} << bit);
    }
    propagate();
    result_.runs_.emplace_back();
    for (uint32_t block = start_; block < end_; ++block) record(Block(block));
    std::fill(states_.begin() + start_, states_.begin() + end_, State());
  }

 private:
  struct State {
    Mask defined = 0;
    Mask in = 0;
    Mask out = 0;
    bool is_pending = false;
  };

  void add_live_in(Block block, Mask live) {
    end_ = std::max(end_, block.index() + 1);
    State& state = states_[block];
    if ((live & ~state.in) == 0) return;
    state.in |= live;
    if (!std::exchange(state.is_pending, true) && block.index() >= swept_to_) revisits_.push(block);
  }

  // One sweep, from last to first. Only a back edge makes it return to a block.
  void propagate() {
    for (swept_to_ = end_; swept_to_ > start_;) {
      spread(Block(--swept_to_));
      while (!revisits_.empty()) {
        const Block block = revisits_.top();
        revisits_.pop();
        spread(block);
      }
    }
  }

  void spread(Block block) {
    if (!std::exchange(states_[block].is_pending, false)) return;
    const Mask live = states_[block].in;
    for (const Block predecessor : edges_.predecessors(block)) {
      states_[predecessor].out |= live;
      add_live_in(predecessor, live & ~states_[predecessor].defined);
    }
  }

  void record(Block block) {
    const State& state = states_[block];
    std::vector<Run>& runs = result_.runs_.back();
    if (runs.empty() || runs.back().in != state.in || runs.back().out != state.out) {
      runs.push_back({block.index(), block.index(), state.in, state.out});
    }
    ++runs.back().end;

    const std::span<const Block> successors = edges_.successors(block);
    for (size_t i = 0; i < successors.size(); ++i) {
      const Mask dying = state.out & ~states_[successors[i]].in;
      if (dying == 0) continue;
      result_.deaths_[block].resize(successors.size());
      result_.deaths_[block][i].push_back({static_cast<uint32_t>(result_.runs_.size() - 1), dying});
    }
  }

  Liveness& result_;
  graph::Digraph edges_;
  IdVector<Block, State> states_;  // Clear outside the blocks from `start_` up to `end_`.
  uint32_t start_ = 0;
  uint32_t end_ = 0;
  uint32_t swept_to_ = 0;
  std::priority_queue<Block> revisits_;
};

Liveness::Liveness(const ir::Function& function, const IdVector<Value, Value>& subjects)
    : slots_(function.values.size(), kNoSlot), deaths_(function.blocks.size()) {
  const std::vector<DistantUses> uses = find_distant_uses(function, subjects);
  for (const DistantUses& entry : uses) {
    slots_[entry.value] = values_.size();
    values_.push_back(entry.value);
  }
  Solver solver(function, *this);
  for (size_t first = 0; first < uses.size(); first += kBatchSize) {
    solver.solve(std::span(uses).subspan(first, std::min<size_t>(kBatchSize, uses.size() - first)));
  }
}

std::vector<Value> Liveness::dying_on_edge(Block from, size_t successor) const {
  std::vector<Value> dying;
  if (deaths_[from].empty()) return dying;
  for (const Members members : deaths_[from][successor]) {
    for_each(members, [&](Value value) { dying.push_back(value); });
  }
  return dying;
}

bool Liveness::test(Mask Run::*side, Block block, Value value) const {
  const uint32_t slot = slots_[value];
  if (slot == kNoSlot) return false;
  const std::vector<Run>& runs = runs_[slot / kBatchSize];
  const auto run = std::ranges::upper_bound(runs, block.index(), {}, &Run::end);
  return run != runs.end() && run->start <= block.index() &&
         ((*run).*side >> slot % kBatchSize & 1) != 0;
}

}  // namespace codegen::opt
