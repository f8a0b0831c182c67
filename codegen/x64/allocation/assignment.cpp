// Greedy register assignment, in the manner of LLVM's. The longest piece in the queue takes a free
// register, or else evicts pieces whose uses are less dense, or else is split and its parts are
// queued. Splits go from coarse to fine, as Stage lists them, and a part that is not worth a
// register is dropped, which leaves it on the stack.
#include "codegen/x64/allocation/assignment.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <optional>
#include <queue>
#include <span>
#include <stdexcept>
#include <utility>

#include "codegen/x64/allocation/register_file.hpp"
#include "codegen/x64/allocation/splitting.hpp"

namespace codegen::x64 {
namespace {

// The first kind of split that a piece has yet to try.
enum class Stage : uint8_t {
  EarlyExits,  // so that paths without calls need no callee-saved register
  Loops,       // so that pressure outside a loop does not reach into it
  Detour,      // around rare calls, and around loops that do not use it
  Blocks,
  Halves,
  Minimal,  // It is one instruction that must have a register.
};

constexpr float kInfinity = std::numeric_limits<float>::infinity();
// Added to a piece's length, so that the weights of short pieces depend mostly on their uses.
constexpr float kLengthBias = 16 * kStep;
// Less than this is not worth the push and pop of another callee-saved register.
constexpr float kMinCostToSave = 0.125F;
// These bound how often the same code is looked at.
constexpr int kMaxEvictions = 4;
constexpr int kMaxGeneration = 8;
constexpr size_t kMaxVictims = 12;
constexpr int kMaxOccupantsSkipped = 32;

struct Candidate {
  Piece piece;
  Web web;
  Stage stage;
  int generation = 0;  // How many splits it comes from.
  int evictions = 0;
  float cost = 0;    // Of leaving it on the stack.
  float weight = 0;  // The cost for each position.
  uint32_t length = 0;
  Register reg = Register::None;
};

class GreedyAllocator {
 public:
  GreedyAllocator(const MachineFunction& function, const Numbering& numbering,
                  const Liveness& liveness)
      : function_(function),
        registers_(numbering, liveness),
        splitter_(function, numbering),
        register_of_value_(function.values.size(), Register::None) {}

  Assignment run(IdVector<Web, Piece> webs) {
    register_of_web_.resize(webs.size(), Register::None);
    for (const Web web : webs.ids()) {
      add({.piece = std::move(webs[web]), .web = web, .stage = Stage::EarlyExits});
    }
    while (!queue_.empty()) {
      const PieceId id = queue_.top().second;
      queue_.pop();
      place(id);
    }
    return collect_assignment();
  }

 private:
  void add(Candidate candidate) {
    for (const Use& use : candidate.piece.uses) candidate.cost += use.cost;
    for (const Interval part : candidate.piece.segments) candidate.length += part.to - part.from;
    candidate.weight = candidate.stage == Stage::Minimal
                           ? kInfinity
                           : candidate.cost / (static_cast<float>(candidate.length) + kLengthBias);
    enqueue(candidates_.add(std::move(candidate)));
  }

  // The longest comes out first, and of equals the oldest.
  void enqueue(PieceId id) { queue_.emplace(-int64_t{candidates_[id].length}, id); }

  void place(PieceId id) {
    const Candidate& candidate = candidates_[id];
    if (candidate.evictions <= kMaxEvictions) {
      const std::vector<Register>& choices = rank_registers(candidate);
      Register reg = find_free_register(candidate, choices);
      if (reg == Register::None) reg = evict_for(candidate, choices);
      if (reg != Register::None && !spoils_early_exit(candidate, reg)) return assign(id, reg);
    }
    const Candidate whole = std::move(candidates_[id]);  // Splitting adds candidates.
    split(whole);
  }

  // Choosing a register ---------------------------------------------------------------------------

  const VirtualRegisterInfo& sample_of(const Candidate& candidate) const {
    return function_.values[candidate.piece.segments.front().value];
  }

  bool is_on_early_exit(const Piece& piece) const {
    return std::ranges::any_of(splitter_.early_exits(), [&](Interval exit) {
      const auto next = first_ending_after(piece.segments, exit.from);
      return next != piece.segments.end() && next->from < exit.to;
    });
  }

  bool spoils_early_exit(const Candidate& candidate, Register reg) const {
    return candidate.stage == Stage::EarlyExits && kCalleeSaved.contains(reg) &&
           is_on_early_exit(candidate.piece);
  }

  // The registers that the piece may have, by how many moves they would save.
  const std::vector<Register>& rank_registers(const Candidate& candidate) {
    std::array<float, kRegisterCount + 1> savings{};  // The last is for Register::None.
    // The register of another piece of the web only breaks a tie.
    savings[number(register_of_web_[candidate.web])] = std::numeric_limits<float>::min();
    for (const Use& use : candidate.piece.uses) {
      const Register reg = use.partner ? register_of_value_[use.partner] : use.preferred;
      savings[number(reg)] += use.affinity;
    }
    if (is_on_early_exit(candidate.piece)) {
      for (const Register reg : kCalleeSaved) savings[number(reg)] = 0;
    }
    const bool may_save_more = candidate.cost >= kMinCostToSave;
    const auto saves_more = [&](Register a, Register b) {
      return savings[number(a)] > savings[number(b)];
    };
    ranking_.clear();
    for (const Register reg : allocation_order(sample_of(candidate).register_class())) {
      if (kCalleeSaved.contains(reg) && !used_.contains(reg) && !may_save_more) continue;
      ranking_.insert(std::ranges::upper_bound(ranking_, reg, saves_more), reg);
    }
    return ranking_;
  }

  Register find_free_register(const Candidate& candidate, std::span<const Register> choices) const {
    const auto found = std::ranges::find_if(
        choices, [&](Register reg) { return registers_.is_free(reg, candidate.piece); });
    return found == choices.end() ? Register::None : *found;
  }

  // The pieces in the candidate's way, unless one of them weighs as much as the limit.
  std::optional<std::vector<PieceId>> find_victims(const Candidate& candidate, Register reg,
                                                   float weight_limit) const {
    std::vector<PieceId> victims;
    for (Interval rest : candidate.piece.segments) {
      for (int met = 0; const auto occupant = registers_.first_occupant(reg, rest); ++met) {
        const PieceId victim = occupant->piece;
        if (!victim || candidates_[victim].weight >= weight_limit) return std::nullopt;
        if (std::ranges::find(victims, victim) == victims.end()) victims.push_back(victim);
        if (victims.size() > kMaxVictims || met > kMaxOccupantsSkipped) return std::nullopt;
        rest.from = occupant->to;
      }
    }
    return victims;
  }

  // Frees the register whose heaviest occupant is lightest, if that is lighter than the candidate.
  Register evict_for(const Candidate& candidate, std::span<const Register> choices) {
    Register best = Register::None;
    std::vector<PieceId> best_victims;
    float weight_limit = candidate.weight;
    for (const Register reg : choices) {
      if (spoils_early_exit(candidate, reg)) continue;
      std::optional<std::vector<PieceId>> victims = find_victims(candidate, reg, weight_limit);
      if (!victims) continue;
      float heaviest = 0;
      float total_cost = 0;
      for (const PieceId victim : *victims) {
        heaviest = std::max(heaviest, candidates_[victim].weight);
        total_cost += candidates_[victim].cost;
      }
      // A scrap of a spilled web is dense only because it is short.
      if (candidate.stage == Stage::Halves && total_cost >= candidate.cost) continue;
      best = reg;
      best_victims = std::move(*victims);
      weight_limit = heaviest;
    }
    for (const PieceId victim : best_victims) evict(victim);
    return best;
  }

  void assign(PieceId id, Register reg) {
    Candidate& candidate = candidates_[id];
    candidate.reg = reg;
    registers_.occupy(reg, candidate.piece, id);
    used_.add(reg);
    register_of_web_[candidate.web] = reg;
    for (const Segment& segment : candidate.piece.segments) register_of_value_[segment.value] = reg;
  }

  void evict(PieceId id) {
    Candidate& victim = candidates_[id];
    registers_.vacate(std::exchange(victim.reg, Register::None), victim.piece);
    ++victim.evictions;
    enqueue(id);
  }

  // Splitting -------------------------------------------------------------------------------------

  void split(const Candidate& whole) {
    const Stage stage = whole.stage;
    if (stage == Stage::Minimal) throw std::logic_error("an instruction needs too many registers");
    if (stage <= Stage::EarlyExits && split_off_early_exits(whole)) return;
    if (stage <= Stage::Loops && split_off_loops(whole)) return;
    if (stage <= Stage::Detour && split_around_obstacles(whole)) return;
    split_by_uses(whole, whole.piece,
                  stage <= Stage::Blocks ? splitter_.blocks_with_uses(whole.piece)
                                         : Splitter::halves(whole.piece));
  }

  // The cuts, if there are any, hold all the piece's uses.
  void split_by_uses(const Candidate& whole, const Piece& piece, const Cuts& cuts) {
    if (cuts.empty()) return keep_register_uses(whole, piece);
    for (Piece& part : partition(piece, cuts).inside) {
      if (is_used_twice(part)) {
        add_part(whole, std::move(part), Stage::Halves);
      } else {
        keep_register_uses(whole, part);
      }
    }
  }

  static bool is_used_twice(const Piece& piece) {
    return !piece.uses.empty() && piece.uses.front().position != piece.uses.back().position;
  }

  // `boundary_cost` is what the moves at its ends would cost if it were left on the stack.
  void add_part(const Candidate& whole, Piece part, Stage stage, float boundary_cost = 0) {
    if (part.segments.empty() || (part.uses.empty() && boundary_cost == 0)) return;
    add({.piece = std::move(part),
         .web = whole.web,
         .stage = stage,
         .generation = whole.generation + 1,
         .cost = boundary_cost});
  }

  // Leaves the piece on the stack, but for the instructions that cannot do without a register.
  void keep_register_uses(const Candidate& whole, const Piece& piece) {
    const Cuts cuts = Splitter::register_uses(piece);
    if (cuts.empty()) return;
    for (Piece& part : partition(piece, cuts).inside) {
      add_part(whole, std::move(part), Stage::Minimal);
    }
  }

  float cost_of_entering(const Cuts& cuts) const {
    float cost = 0;
    for (const Interval cut : cuts) cost += splitter_.entry_frequency(cut.from);
    return cost;
  }

  bool split_off_early_exits(const Candidate& whole) {
    if (!is_on_early_exit(whole.piece)) return false;
    Partition parts = partition(whole.piece, splitter_.early_exits());
    Piece early;
    for (const Piece& part : parts.inside) {
      early.segments.insert(early.segments.end(), part.segments.begin(), part.segments.end());
      early.uses.insert(early.uses.end(), part.uses.begin(), part.uses.end());
    }
    add_part(whole, std::move(early), Stage::Loops, kMinCostToSave);
    add_part(whole, std::move(parts.outside), Stage::Loops, kMinCostToSave);
    return true;
  }

  bool split_off_loops(const Candidate& whole) {
    if (whole.generation >= kMaxGeneration) return false;
    const Cuts loops = splitter_.loops_with_uses(whole.piece);
    if (loops.empty()) return false;
    Partition parts = partition(whole.piece, loops);
    for (Piece& part : parts.inside) add_part(whole, std::move(part), Stage::Loops);
    if (sample_of(whole).is_constant) {
      // Between its loops it would only be loaded again and again.
      split_by_uses(whole, parts.outside, splitter_.blocks_with_uses(parts.outside));
    } else {
      add_part(whole, std::move(parts.outside), Stage::Detour, cost_of_entering(loops));
    }
    return true;
  }

  // Lighter pieces are no obstacle, since they can be evicted.
  std::optional<Interval> find_obstacle(Register reg, Interval interval, float weight) const {
    for (int met = 0; const auto occupant = registers_.first_occupant(reg, interval); ++met) {
      const bool gives_way = occupant->piece && candidates_[occupant->piece].weight < weight;
      if (!gives_way || met == kMaxOccupantsSkipped) return *occupant;
      interval.from = occupant->to;
    }
    return std::nullopt;
  }

  bool split_around_obstacles(const Candidate& whole) {
    Splitter::Detour best{.holes = {}, .cost = whole.cost};
    for (const Register reg : rank_registers(whole)) {
      const auto obstacles = [&](Interval part) { return find_obstacle(reg, part, whole.weight); };
      std::optional<Splitter::Detour> detour = splitter_.detour(whole.piece, obstacles, best.cost);
      if (detour && !detour->holes.empty()) best = std::move(*detour);
    }
    if (best.holes.empty()) return false;
    Partition parts = partition(whole.piece, best.holes);
    for (Piece& hole : parts.inside) add_part(whole, std::move(hole), Stage::Blocks);
    // The rest may be evicted in its turn, and then deserves one more detour.
    const bool may_repeat = whole.generation < kMaxGeneration && whole.stage < Stage::Detour;
    add_part(whole, std::move(parts.outside), may_repeat ? Stage::Detour : Stage::Blocks);
    return true;
  }

  Assignment collect_assignment() const {
    Assignment assignment(function_.values.size());
    for (const Candidate& candidate : candidates_) {
      if (candidate.reg == Register::None) continue;
      for (const Segment& segment : candidate.piece.segments) {
        assignment[segment.value].push_back({segment, candidate.reg});
      }
    }
    for (auto& placements : assignment) std::ranges::sort(placements, {}, &Placement::from);
    return assignment;
  }

  using QueueEntry = std::pair<int64_t, PieceId>;

  const MachineFunction& function_;
  RegisterFile registers_;
  const Splitter splitter_;
  IdVector<PieceId, Candidate> candidates_;
  std::priority_queue<QueueEntry, std::vector<QueueEntry>, std::greater<>> queue_;
  RegisterSet used_;
  // The last register that each was given, as a hint.
  IdVector<VirtualRegister, Register> register_of_value_;
  IdVector<Web, Register> register_of_web_;
  std::vector<Register> ranking_;  // What rank_registers last gave.
};

}  // namespace

Assignment assign_registers(const MachineFunction& function, const Numbering& numbering,
                            const Liveness& liveness, IdVector<Web, Piece> webs) {
  return GreedyAllocator(function, numbering, liveness).run(std::move(webs));
}

}  // namespace codegen::x64
