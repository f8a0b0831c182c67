// A move joins each two locations that a value has on either side of a split or an edge. Since a
// value never changes, its slot stays good once written: a store that another one dominates is left
// out, and all of them give way to one at the definition if that runs less often.
#include "codegen/x64/allocation/rewriting.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "codegen/graph/dominator_tree.hpp"

namespace codegen::x64 {
namespace {

struct PendingMove {
  // A multiple of the step: before that instruction, or on the way into a block that starts there.
  // Just after a jump's position: on its edge. Moves with the same site happen at once.
  Position site;
  VirtualRegister value;
  Location from;
  Location to;
};

graph::DominatorTree find_dominators(const MachineFunction& function) {
  std::vector<graph::Arc> arcs;
  for (const Block block : function.blocks.ids()) {
    for (const Block to : function.blocks[block].successors) arcs.push_back({block, to});
  }
  return graph::DominatorTree(graph::Digraph(function.blocks.size(), arcs));
}

class Rewriter {
 public:
  Rewriter(MachineFunction& function, const Numbering& numbering, const Liveness& liveness,
           const Assignment& assignment, const SpillSlots& slots)
      : function_(function),
        numbering_(numbering),
        liveness_(liveness),
        assignment_(assignment),
        slots_(slots),
        stores_(function.values.size()) {}

  void run() {
    for (const Block block : function_.blocks.ids()) locate_operands(block);
    for (const Block block : function_.blocks.ids()) pass_arguments(block);
    for (const VirtualRegister value : function_.values.ids()) {
      if (changes_location(value)) connect_placements(value);
      if (!stores_[value].empty()) place_stores(value);
    }
    std::ranges::stable_sort(moves_, {}, &PendingMove::site);
    std::span<const PendingMove> rest = moves_;
    for (const Block block : function_.blocks.ids()) insert_moves(block, rest);
  }

 private:
  Location locate(VirtualRegister value, Position position) const {
    const auto found = first_ending_after(assignment_[value], position);
    if (found != assignment_[value].end() && found->contains(position)) {
      return Location::of(found->reg);
    }
    if (function_.values[value].is_constant) return {Location::Kind::Constant, value.index()};
    return slots_.slot_of[value];
  }

  Position definition_of(VirtualRegister value) const {
    return liveness_.ranges[value].intervals.front().from;
  }

  bool is_available(VirtualRegister value, Position position) const {
    return function_.values[value].is_constant || liveness_.ranges[value].covers(position);
  }

  // Whether it has to be brought along the edges into the block, other than as an argument.
  bool is_live_into(VirtualRegister value, Block block) const {
    const Position start = numbering_.start(block);
    return function_.values[value].is_constant ||
           (liveness_.ranges[value].covers(start) && definition_of(value) != start);
  }

  bool changes_location(VirtualRegister value) const {
    const std::vector<Placement>& placements = assignment_[value];
    return function_.values[value].is_constant || slots_.slot_of[value] ||
           std::ranges::adjacent_find(placements, std::not_equal_to(), &Placement::reg) !=
               placements.end();
  }

  void locate_operands(Block id) {
    MachineBlock& block = function_.blocks[id];
    Position position = numbering_.start(id);
    for (Operand& parameter : block.parameters) {
      parameter.location = locate(parameter.value, position);
    }
    for (Instruction& instruction : block.instructions) {
      position += kStep;
      for_each_input(instruction,
                     [&](Operand& input, bool) { input.location = locate(input.value, position); });
      for (Operand& result : instruction.results) {
        result.location = locate(result.value, definition_of(result.value));
      }
    }
  }

  void add_move(Position site, VirtualRegister value, Location from, Location to) {
    if (from == to || to.is_constant()) return;
    (to == slots_.slot_of[value] ? stores_[value] : moves_).push_back({site, value, from, to});
  }

  Position site_of_edge(Block from, Block to) const {
    const bool is_jump = function_.blocks[from].successors.size() == 1;
    return is_jump ? numbering_.terminator(from) + 1 : numbering_.start(to);
  }

  void pass_arguments(Block id) {
    MachineBlock& block = function_.blocks[id];
    Instruction& jump = block.instructions.back();
    if (jump.op != Op::Jump) return;
    const Block target = block.successors[0];
    for (size_t index = 0; index < jump.inputs.size(); ++index) {
      Operand& argument = jump.inputs[index];
      const Location parameter = function_.blocks[target].parameters[index].location;
      add_move(site_of_edge(id, target), argument.value, argument.location, parameter);
      argument.location = parameter;
    }
  }

  // Every move has a register on one side, so it is found from that register's placement.
  void connect_placements(VirtualRegister value) {
    for (const Placement& placement : assignment_[value]) {
      const Location here = Location::of(placement.reg);
      if (is_split_within_block(placement.from) && is_available(value, placement.from - 1)) {
        add_move(placement.from, value, locate(value, placement.from - 1), here);
      }
      if (is_split_within_block(placement.to) && is_available(value, placement.to)) {
        const Location next = locate(value, placement.to);
        if (!next.is_register()) add_move(placement.to, value, here, next);
      }
      const Block last = numbering_.block_at(placement.to - 1);
      for (Block block = numbering_.block_at(placement.from); !(last < block);
           block = Block(block.index() + 1)) {
        if (placement.contains(numbering_.start(block))) connect_entry(value, here, block);
        if (placement.contains(numbering_.end(block) - 1)) connect_exit(value, here, block);
      }
    }
  }

  bool is_split_within_block(Position position) const {
    return position % kStep == 0 && !numbering_.is_block_boundary(position);
  }

  // `here` is where the value is as the block starts. For connect_exit, as it ends.
  void connect_entry(VirtualRegister value, Location here, Block block) {
    if (!is_live_into(value, block)) return;
    for (const Block from : function_.blocks[block].predecessors) {
      const Position exit = numbering_.end(from) - 1;
      if (!is_available(value, exit)) continue;
      add_move(site_of_edge(from, block), value, locate(value, exit), here);
    }
  }

  void connect_exit(VirtualRegister value, Location here, Block block) {
    if (!slots_.slot_of[value]) return;
    for (const Block to : function_.blocks[block].successors) {
      if (!is_live_into(value, to)) continue;
      const Location there = locate(value, numbering_.start(to));
      if (!there.is_register()) add_move(site_of_edge(block, to), value, here, there);
    }
  }

  float frequency_at(Position position) const {
    return function_.blocks[numbering_.block_at(position)].frequency;
  }

  std::vector<PendingMove> without_dominated(std::vector<PendingMove> stores) {
    if (stores.size() == 1) return stores;
    if (!dominators_) dominators_ = find_dominators(function_);
    const graph::DominatorTree& tree = *dominators_;
    const auto block_of = [&](const PendingMove& move) { return numbering_.block_at(move.site); };
    std::ranges::sort(stores, {}, [&](const PendingMove& store) {
      return std::pair(tree.preorder_index(block_of(store)), store.site);
    });
    std::vector<PendingMove> kept;
    for (const PendingMove& store : stores) {
      if (kept.empty() || !tree.dominates(block_of(kept.back()), block_of(store))) {
        kept.push_back(store);
      }
    }
    return kept;
  }

  void place_stores(VirtualRegister value) {
    const Position definition = definition_of(value);
    const Location first = locate(value, definition);
    if (!first.is_register()) return;  // It is born in its slot.
    const std::vector<PendingMove> stores = without_dominated(std::move(stores_[value]));
    float frequency = 0;
    for (const PendingMove& store : stores) frequency += frequency_at(store.site);
    if (frequency_at(definition) < frequency) {
      moves_.push_back({step_of(definition) + kStep, value, first, slots_.slot_of[value]});
    } else {
      moves_.insert(moves_.end(), stores.begin(), stores.end());
    }
  }

  // Takes the block's moves off the front of `rest`.
  void insert_moves(Block id, std::span<const PendingMove>& rest) {
    if (rest.empty() || rest.front().site >= numbering_.end(id)) return;
    std::vector<Instruction>& instructions = function_.blocks[id].instructions;
    Position position = numbering_.start(id);
    for (Instruction& instruction : std::exchange(instructions, {})) {
      position += kStep;
      while (!rest.empty() && rest.front().site < position + kStep) {
        Instruction& moves = instructions.emplace_back(Instruction{.op = Op::Move});
        const Position site = rest.front().site;
        for (; !rest.empty() && rest.front().site == site; rest = rest.subspan(1)) {
          moves.inputs.push_back({.value = rest.front().value, .location = rest.front().from});
          moves.results.push_back({.value = rest.front().value, .location = rest.front().to});
        }
      }
      instructions.push_back(std::move(instruction));
    }
  }

  MachineFunction& function_;
  const Numbering& numbering_;
  const Liveness& liveness_;
  const Assignment& assignment_;
  const SpillSlots& slots_;
  std::optional<graph::DominatorTree> dominators_;
  std::vector<PendingMove> moves_;
  IdVector<VirtualRegister, std::vector<PendingMove>> stores_;  // To the value's own slot.
};

}  // namespace

void rewrite_function(MachineFunction& function, const Numbering& numbering,
                      const Liveness& liveness, const Assignment& assignment,
                      const SpillSlots& slots) {
  Rewriter(function, numbering, liveness, assignment, slots).run();
}

}  // namespace codegen::x64
