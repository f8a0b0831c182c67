// Joins block parameters with their arguments, and results with the input that x86 overwrites, the
// most frequent copy first. A copy between values that overlap stays, as a hint to the allocator.
#include "codegen/x64/allocation/coalescing.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "codegen/graph/disjoint_sets.hpp"

namespace codegen::x64 {
namespace {

// A copy on an edge may need a jump as well.
constexpr float kEdgePriority = 4;
// An addition needs no copy, but is a little shorter than lea if it overwrites an input.
constexpr float kAdditionAffinity = 1.0F / 64;

// Joins that fail may look up this many intervals for each value. Once that is used up,
// only webs with no more intervals than this are joined to others.
constexpr size_t kCheapQueries = 64;

enum class CopyKind : uint8_t { Edge, Overwrite, Addition };

struct Copy {
  VirtualRegister to;
  VirtualRegister from;
  Position written_at;
  Position read_at;
  float frequency;
  CopyKind kind;
  Position born_at = 0;  // Of `from`.

  float priority() const { return kind == CopyKind::Edge ? frequency * kEdgePriority : frequency; }
};

// The inputs that may share the result's location, saving a move.
std::span<const Operand> overwritten_inputs(const Instruction& instruction) {
  const std::span<const Operand> inputs = instruction.inputs;
  if (instruction.op == Op::Select) return inputs.subspan(2);
  switch (info(instruction.op).form) {
    case Form::Binary: return inputs.first(info(instruction.op).is_commutative ? 2 : 1);
    case Form::Shift:
    case Form::InPlace: return inputs.first(1);
    default: return {};
  }
}

std::vector<Copy> find_copies(const MachineFunction& function, const Numbering& numbering) {
  std::vector<Copy> copies;
  for (const Block id : function.blocks.ids()) {
    const MachineBlock& block = function.blocks[id];
    Position position = numbering.start(id);
    for (const Instruction& instruction : block.instructions) {
      position += kStep;
      const bool may_be_lea = instruction.op == Op::Add && instruction.type == ir::Type::Int &&
                              instruction.inputs[1].value;
      const float frequency = block.frequency * (may_be_lea ? kAdditionAffinity : 1);
      for (const Operand& input : overwritten_inputs(instruction)) {
        if (!input.value || function.values[input.value].is_constant) continue;
        copies.push_back({instruction.results[0].value, input.value, position, position, frequency,
                          may_be_lea ? CopyKind::Addition : CopyKind::Overwrite});
      }
    }
    const Instruction& terminator = block.instructions.back();
    if (terminator.op != Op::Jump) continue;
    const Block target = block.successors[0];
    for (size_t index = 0; index < terminator.inputs.size(); ++index) {
      copies.push_back({function.blocks[target].parameters[index].value,
                        terminator.inputs[index].value, numbering.start(target), position,
                        block.frequency, CopyKind::Edge});
    }
  }
  return copies;
}

class Coalescer {
 public:
  Coalescer(const MachineFunction& function, const Liveness& liveness)
      : function_(function),
        liveness_(liveness),
        sets_(function.values.size()),
        occupied_(function.values.size()) {}

  void try_to_join(const Copy& copy) {
    if (copy.kind == CopyKind::Addition || function_.values[copy.from].is_constant) return;
    VirtualRegister larger = sets_.find(copy.to);
    VirtualRegister smaller = sets_.find(copy.from);
    if (larger == smaller) return;
    if (occupied(larger).size() < occupied(smaller).size()) std::swap(larger, smaller);
    if (may_overlap(occupied(larger), occupied(smaller))) return;
    occupied_[larger].merge(occupied_[smaller]);
    sets_.merge_into(larger, smaller);
  }

  Webs collect_webs() const {
    Webs webs;
    webs.web_of.resize(function_.values.size());
    for (const VirtualRegister value : function_.values.ids()) {
      const LiveRange& range = liveness_.ranges[value];
      if (range.intervals.empty()) continue;
      Web& web = webs.web_of[sets_.find(value)];
      if (!web) web = webs.pieces.add({});
      webs.web_of[value] = web;
      Piece& piece = webs.pieces[web];
      for (const Interval interval : range.intervals) piece.segments.push_back({interval, value});
      piece.uses.insert(piece.uses.end(), range.uses.begin(), range.uses.end());
    }
    return webs;
  }

 private:
  using Occupancy = std::map<Position, Position>;  // From each interval's end to its start.

  const Occupancy& occupied(VirtualRegister root) {
    Occupancy& occupancy = occupied_[root];
    if (occupancy.empty()) {
      for (const auto [from, to] : liveness_.ranges[root].intervals) occupancy.emplace(to, from);
    }
    return occupancy;
  }

  // Failing again and again to join two huge webs must not take quadratic time.
  bool may_overlap(const Occupancy& larger, const Occupancy& smaller) {
    if (smaller.size() > kCheapQueries && wasted_queries_ > kCheapQueries * occupied_.size()) {
      return true;
    }
    size_t queries = 0;
    for (const auto& [to, from] : smaller) {
      ++queries;
      const auto next = larger.upper_bound(from);
      if (next == larger.end() || to <= next->second) continue;
      wasted_queries_ += queries;
      return true;
    }
    return false;
  }

  const MachineFunction& function_;
  const Liveness& liveness_;
  graph::DisjointSets<VirtualRegister> sets_;
  IdVector<VirtualRegister, Occupancy> occupied_;  // Of each set's root, once it is needed.
  size_t wasted_queries_ = 0;
};

// If the copy stays, each side prefers the register of the other.
void add_hints(const Copy& copy, Webs& webs) {
  if (webs.web_of[copy.to] == webs.web_of[copy.from]) return;
  const auto hint = [&](VirtualRegister value, Position position, VirtualRegister partner) {
    if (!webs.web_of[value]) return;
    webs.pieces[webs.web_of[value]].uses.push_back(
        {.position = position,
         .cost = copy.kind == CopyKind::Edge ? copy.frequency : 0,
         .partner = partner,
         .affinity = copy.frequency});
  };
  hint(copy.to, copy.written_at, copy.from);
  hint(copy.from, copy.read_at, copy.to);
}

}  // namespace

Webs coalesce(const MachineFunction& function, const Numbering& numbering,
              const Liveness& liveness) {
  std::vector<Copy> copies = find_copies(function, numbering);
  // Of two inputs that commute, the younger is less likely to be tied to some other register.
  for (Copy& copy : copies) {
    const std::vector<Interval>& life = liveness.ranges[copy.from].intervals;
    if (!life.empty()) copy.born_at = life.front().from;
  }
  std::ranges::stable_sort(copies, std::greater(), [](const Copy& copy) {
    return std::pair(copy.priority(), copy.born_at);
  });
  Coalescer coalescer(function, liveness);
  for (const Copy& copy : copies) coalescer.try_to_join(copy);
  Webs webs = coalescer.collect_webs();
  for (const Copy& copy : copies) add_hints(copy, webs);
  for (Piece& piece : webs.pieces) {
    std::ranges::sort(piece.segments, {}, &Segment::from);
    if (!std::ranges::is_sorted(piece.uses, {}, &Use::position)) {
      std::ranges::stable_sort(piece.uses, {}, &Use::position);
    }
  }
  return webs;
}

}  // namespace codegen::x64
