// A move can go once no other reads its destination, and may then free the move that overwrites its
// source. What is left after that are plain cycles.
#include "codegen/x64/emission/parallel_move.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace codegen::x64 {
namespace {

using MoveId = Id<struct MoveTag>;

class MoveSequencer {
 public:
  // The moves ascend by destination.
  explicit MoveSequencer(const std::vector<Move>& moves) {
    for (const Move& move : moves) steps_.add({move});
    for (Step& step : steps_) {
      const auto found = std::ranges::lower_bound(moves, step.move.from, std::less(), &Move::to);
      if (found == moves.end() || found->to != step.move.from) continue;
      step.overwriter = MoveId(found - moves.begin());
      ++steps_[step.overwriter].readers;
    }
  }

  std::vector<Move> run() && {
    for (const MoveId id : steps_.ids()) follow_chain(id);
    for (const MoveId id : steps_.ids()) {
      if (!steps_[id].is_done) break_cycle(id);
    }
    return std::move(sequence_);
  }

 private:
  struct Step {
    Move move;
    MoveId overwriter{};   // The move whose destination is this one's source.
    uint32_t readers = 0;  // How many moves have yet to read this one's destination.
    bool is_done = false;
  };

  void follow_chain(MoveId id) {
    while (id && !steps_[id].is_done && steps_[id].readers == 0) {
      sequence_.push_back(steps_[id].move);
      steps_[id].is_done = true;
      id = steps_[id].overwriter;
      if (id) --steps_[id].readers;
    }
  }

  // Once a move reads its source from the scratch register, the cycle is a chain that ends with it.
  void break_cycle(MoveId id) {
    Step& step = steps_[id];
    const Location scratch = Location::of(scratch_for(class_of(step.move.type)));
    sequence_.push_back({scratch, std::exchange(step.move.from, scratch), step.move.type});
    const MoveId freed = std::exchange(step.overwriter, MoveId());
    --steps_[freed].readers;
    follow_chain(freed);
  }

  IdVector<MoveId, Step> steps_;
  std::vector<Move> sequence_;
};

}  // namespace

std::vector<Move> sequence_moves(std::vector<Move> moves) {
  std::erase_if(moves, [](const Move& move) { return move.to == move.from; });
  if (moves.size() < 2) return moves;
  std::ranges::sort(moves, std::less(), &Move::to);
  std::vector<Move> sequence = MoveSequencer(moves).run();
  std::stable_partition(sequence.begin(), sequence.end(),
                        [](const Move& move) { return !move.from.is_constant(); });
  return sequence;
}

}  // namespace codegen::x64
