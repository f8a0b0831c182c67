#include "aot/atlas/inference/initialisation/paths.hpp"

#include <unordered_set>
#include <vector>

namespace aot::atlas {
namespace {

constexpr size_t kMaxSearchSteps = 600;

}  // namespace

bool Paths::none_fails(std::span<const Position> starts, Direction direction,
                       const Judge& judge) const {
  if (starts.size() > kMaxSearchSteps) return false;
  const bool forwards = direction == Direction::Forwards;
  const auto entry_of = [&](BlockId block) { return forwards ? Position{block} : end_of(block); };
  const auto exit_of = [&](BlockId block) { return forwards ? end_of(block) : Position{block}; };

  size_t steps = 0;
  std::unordered_set<BlockId> entered;
  std::vector<Position> pending;
  const auto go_on_from = [&](Position from) {
    if (from != exit_of(from.block)) {
      return pending.push_back({from.block, forwards ? from.index + 1 : from.index - 1});
    }
    for (const BlockId next :
         forwards ? control_flow.successors(from.block) : control_flow.predecessors(from.block)) {
      if (++steps > kMaxSearchSteps) return;
      if (entered.insert(next).second) pending.push_back(entry_of(next));
    }
  };

  for (const Position start : starts) go_on_from(start);
  while (!pending.empty() && ++steps <= kMaxSearchSteps) {
    const Position here = pending.back();
    pending.pop_back();
    const Verdict verdict = judge(here, function.blocks[here.block].statements[here.index]);
    if (verdict == Verdict::Fails) return false;
    if (verdict == Verdict::Undecided) go_on_from(here);
  }
  return steps <= kMaxSearchSteps;
}

}  // namespace aot::atlas
