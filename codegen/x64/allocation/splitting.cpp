// Cuts follow the piece's uses and the function's loops. None of them knows about registers, except
// that a detour asks where one is taken, and puts a hole around each such place.
#include "codegen/x64/allocation/splitting.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace codegen::x64 {
namespace {

// These bounds keep the work for one piece in proportion to its size.
constexpr int kMaxLoopsClimbed = 8;
constexpr size_t kMaxEarlyExitBlocks = 32;
constexpr size_t kSpareHoles = 8;

// A hole takes a store and a load, though the store is often not needed.
constexpr float kHoleCost = 1.5F;

std::span<const Use> uses_in(const Piece& piece, Interval interval) {
  return {std::ranges::lower_bound(piece.uses, interval.from, {}, &Use::position),
          std::ranges::lower_bound(piece.uses, interval.to, {}, &Use::position)};
}

Interval span_of(const Use& first, const Use& last) {
  return {first.position, last.position + kStep};
}

// Adds a cut that does not end before the others do, joining it with those that it touches.
void add_cut(Cuts& cuts, Interval cut) {
  for (; !cuts.empty() && cuts.back().to >= cut.from; cuts.pop_back()) {
    cut.from = std::min(cut.from, cuts.back().from);
  }
  cuts.push_back(cut);
}

// The blocks that make no call, and that control reaches without having made one.
IdVector<Block, bool> find_blocks_before_calls(const MachineFunction& function) {
  IdVector<Block, bool> is_before_calls(function.blocks.size());
  for (const Block id : function.blocks.ids()) {
    const MachineBlock& block = function.blocks[id];
    const auto is_early = [&](Block from) -> bool { return is_before_calls[from]; };
    // The other paths to a shared return can take down their frame before they join.
    const bool is_shared_return =
        block.successors.empty() && std::ranges::any_of(block.predecessors, is_early);
    is_before_calls[id] = std::ranges::none_of(block.instructions, is_call) &&
                          (is_shared_return || std::ranges::all_of(block.predecessors, is_early));
  }
  return is_before_calls;
}

// Those of them that lie on a warm path from the entry to a return, ascending.
std::vector<Block> find_early_exits(const MachineFunction& function) {
  const IdVector<Block, bool> is_before_calls = find_blocks_before_calls(function);
  IdVector<Block, bool> leads_to_return(function.blocks.size());
  std::vector<Block> found;
  for (size_t index = function.blocks.size(); index-- > 0;) {
    const Block id(index);
    const MachineBlock& block = function.blocks[id];
    if (!is_before_calls[id] || block.is_cold) continue;
    if (block.instructions.back().op == Op::Return ||
        std::ranges::any_of(block.successors, [&](Block to) { return leads_to_return[to]; })) {
      leads_to_return[id] = true;
      found.push_back(id);
    }
  }
  if (!leads_to_return[ir::kEntryBlock] || found.size() > kMaxEarlyExitBlocks) return {};
  return {found.rbegin(), found.rend()};
}

}  // namespace

Partition partition(const Piece& piece, const Cuts& cuts) {
  Partition result{.inside = std::vector<Piece>(cuts.size()), .outside = {}};
  size_t next = 0;
  // The part that has this position, and where it stops.
  const auto part_at = [&](Position position) -> std::pair<Piece&, Position> {
    while (next < cuts.size() && cuts[next].to <= position) ++next;
    if (next == cuts.size()) return {result.outside, UINT32_MAX};
    if (position < cuts[next].from) return {result.outside, cuts[next].from};
    return {result.inside[next], cuts[next].to};
  };
  for (const Segment& segment : piece.segments) {
    for (Position from = segment.from; from < segment.to;) {
      const auto [part, limit] = part_at(from);
      part.segments.push_back({{from, std::min(limit, segment.to)}, segment.value});
      from = limit;
    }
  }
  next = 0;
  for (const Use& use : piece.uses) part_at(use.position).first.uses.push_back(use);
  return result;
}

Splitter::Splitter(const MachineFunction& function, const Numbering& numbering)
    : function_(function), numbering_(numbering) {
  for (const Block block : find_early_exits(function)) {
    add_cut(early_exits_, numbering.extent(block));
  }
}

// Climbs out from the position for as long as `accepts` the extent of each loop.
template <typename Accepts>
Loop Splitter::outermost_loop_at(Position position, Accepts accepts) const {
  Loop outermost;
  Loop loop = function_.blocks[numbering_.block_at(position)].loop;
  for (int climbed = 0; loop && climbed < kMaxLoopsClimbed; ++climbed) {
    if (!accepts(numbering_.extent(function_.loops[loop]))) break;
    outermost = std::exchange(loop, function_.loops[loop].parent);
  }
  return outermost;
}

float Splitter::entry_frequency(Position position) const {
  const MachineBlock& block = function_.blocks[numbering_.block_at(position)];
  const bool starts_loop =
      block.loop && numbering_.start(function_.loops[block.loop].header) == position;
  return starts_loop ? function_.loops[block.loop].entry_frequency : block.frequency;
}

Cuts Splitter::loops_with_uses(const Piece& piece) const {
  Cuts cuts;
  for (const Use& use : piece.uses) {
    if (!cuts.empty() && cuts.back().contains(use.position)) continue;
    const Loop loop = outermost_loop_at(
        use.position, [&](Interval extent) { return !extent.contains(piece.extent()); });
    if (!loop) continue;
    const Interval extent = numbering_.extent(function_.loops[loop]);
    while (!cuts.empty() && extent.contains(cuts.back())) cuts.pop_back();
    cuts.push_back(extent);
  }
  return cuts;
}

// A whole loop if that does not use the piece, or else the gap between two uses in the block.
Interval Splitter::hole_around(const Piece& piece, Position obstacle) const {
  const Position step = step_of(obstacle);
  const Loop unused = outermost_loop_at(step, [&](Interval extent) {
    return uses_in(piece, extent).empty() && !extent.contains(piece.extent());
  });
  if (unused) return numbering_.extent(function_.loops[unused]);

  const Interval block = numbering_.extent(numbering_.block_at(step));
  const std::span<const Use> before = uses_in(piece, {block.from, step});
  const std::span<const Use> after = uses_in(piece, {step + kStep, block.to});
  const Position from = before.empty() ? block.from : before.back().position + kStep;
  return {from, after.empty() ? block.to : after.front().position};
}

std::optional<Splitter::Detour> Splitter::detour(const Piece& piece,
                                                 const FindObstacle& find_obstacle,
                                                 float cost_limit) const {
  Detour result;
  size_t holes_left = kSpareHoles + 2 * piece.uses.size();
  Position cleared = 0;
  for (const Interval segment : piece.segments) {
    while (true) {
      const Position from = std::max(cleared, segment.from);
      const std::optional<Interval> obstacle = find_obstacle({from, segment.to});
      if (!obstacle) break;
      const Position position = std::max(from, obstacle->from);
      const Interval hole = hole_around(piece, position);
      const Block block = numbering_.block_at(position);
      const bool is_loop = !numbering_.extent(block).contains(hole);
      result.cost +=
          kHoleCost * (is_loop ? entry_frequency(hole.from) : function_.blocks[block].frequency);
      for (const Use& use : uses_in(piece, {std::max(hole.from, cleared), hole.to})) {
        result.cost += use.cost;
      }
      if (result.cost >= cost_limit || holes_left-- == 0) return std::nullopt;
      add_cut(result.holes, hole);
      cleared = hole.to;
    }
  }
  return result;
}

Cuts Splitter::blocks_with_uses(const Piece& piece) const {
  Cuts cuts;
  for (const Use& use : piece.uses) {
    if (cuts.empty() ||
        numbering_.block_at(cuts.back().from) != numbering_.block_at(use.position)) {
      cuts.push_back(span_of(use, use));
    }
    cuts.back().to = use.position + kStep;
  }
  return cuts;
}

Cuts Splitter::halves(const Piece& piece) {
  const std::vector<Use>& uses = piece.uses;
  size_t widest = 0;
  Position widest_gap = 0;
  for (size_t index = uses.size() / 4; index + 1 < uses.size() - uses.size() / 4; ++index) {
    const Position gap = uses[index + 1].position - uses[index].position;
    if (gap <= widest_gap) continue;
    widest = index;
    widest_gap = gap;
  }
  if (widest_gap == 0) return {};
  return {span_of(uses.front(), uses[widest]), span_of(uses[widest + 1], uses.back())};
}

Cuts Splitter::register_uses(const Piece& piece) {
  Cuts cuts;
  for (const Use& use : piece.uses) {
    if (use.needs_register && (cuts.empty() || cuts.back().from != use.position)) {
      cuts.push_back(span_of(use, use));
    }
  }
  return cuts;
}

}  // namespace codegen::x64
