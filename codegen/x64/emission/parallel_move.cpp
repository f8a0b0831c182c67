// A move can go once no other reads its destination, and may then free the move that overwrites its
// source. What is left after that are plain cycles.
#include "codegen/x64/emission/parallel_move.hpp"

#include <algorithm>

namespace codegen::x64 {

std::vector<Move> sequence_moves(std::vector<Move> moves) {
  std::erase_if(moves, [](const Move& move) { return move.to == move.from; });
  if (moves.size() < 2) return moves;
  std::ranges::sort(moves, std::less(), &Move::to);

  const size_t none = moves.size();
  std::vector<size_t> overwriter_of_source(none, none);
  std::vector<uint32_t> readers(none + 1);
  for (size_t index = 0; index < none; ++index) {
    const auto found = std::ranges::lower_bound(moves, moves[index].from, std::less(), &Move::to);
    if (found == moves.end() || found->to != moves[index].from) continue;
    overwriter_of_source[index] = found - moves.begin();
    ++readers[overwriter_of_source[index]];
  }

  std::vector<Move> sequence;
  std::vector<bool> is_done(none);
  for (size_t first = 0; first < none; ++first) {
    for (size_t index = first; index != none && !is_done[index] && readers[index] == 0;) {
      sequence.push_back(moves[index]);
      is_done[index] = true;
      index = overwriter_of_source[index];
      if (index != none) --readers[index];
    }
  }
  for (size_t first = 0; first < none; ++first) {
    if (is_done[first]) continue;
    const Move& broken = moves[first];
    const Location scratch = Location::of(scratch_for(class_of(broken.type)));
    sequence.push_back({scratch, broken.from, broken.type});
    for (size_t index = overwriter_of_source[first]; index != first;
         index = overwriter_of_source[index]) {
      sequence.push_back(moves[index]);
      is_done[index] = true;
    }
    sequence.push_back({broken.to, scratch, broken.type});
  }
  std::stable_partition(sequence.begin(), sequence.end(),
                        [](const Move& move) { return !move.from.is_constant(); });
  return sequence;
}

}  // namespace codegen::x64
