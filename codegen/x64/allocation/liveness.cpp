// Liveness one value at a time, by walking back from its uses to its definition, so that no block
// keeps a set. That walk takes as long as the range is, so a value that reaches across very many
// blocks gets one interval instead: from its definition to the end of the last cycle that can lead
// back to a use.
#include "codegen/x64/allocation/liveness.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace codegen::x64 {
namespace {

// The walks of one function visit about this many blocks at most.
constexpr size_t kWalkBudget = size_t{1} << 22;
constexpr size_t kMinExactSpan = 32;
// Making a constant again is cheaper than a reload, and it never has to be stored.
constexpr float kConstantCostFactor = 0.4F;
// An argument is moved in any case, so loading it instead costs little.
constexpr float kFixedCostFactor = 0.5F;

class LivenessBuilder {
 public:
  LivenessBuilder(const MachineFunction& function, const Numbering& numbering)
      : function_(function),
        numbering_(numbering),
        exact_span_(std::max(kMinExactSpan, kWalkBudget / (function.values.size() + 1))),
        definitions_(function.blocks.size()),
        live_in_(function.blocks.size()) {
    result_.ranges.resize(function.values.size());
  }

  Liveness run() && {
    for (const Block block : function_.blocks.ids()) scan(block);
    for (size_t index = function_.blocks.size(); index-- > 0;) {
      const Block block(index);
      for (const VirtualRegister value : definitions_[block]) complete(value, block);
      note_cycles_through(block);
    }
    return std::move(result_);
  }

 private:
  // Gives each value a first interval in its own block, and one for each other block that uses it.
  void scan(Block id) {
    const MachineBlock& block = function_.blocks[id];
    Position position = numbering_.start(id);
    for (const Operand& parameter : block.parameters) define(parameter.value, id, position);
    for (const Instruction& instruction : block.instructions) {
      position += kStep;
      for_each_input(instruction, [&](const Operand& input, bool needs_register) {
        if (instruction.op == Op::Jump) {
          if (!function_.values[input.value].is_constant) reach(input.value, id, position + kStep);
        } else {
          read(input, needs_register, id, position);
        }
      });
      for (const Register reg : instruction.clobbers) {
        result_.clobbers[number(reg)].push_back(position + kWritePhase);
      }
      for (const Operand& result : instruction.results) {
        define(result.value, id, position + (result.fixed ? kFixedResultPhase : kWritePhase));
        add_use(result, false, id, position);
      }
    }
  }

  void define(VirtualRegister value, Block block, Position position) {
    definitions_[block].push_back(value);
    result_.ranges[value].intervals = {{position, position + 1}};
  }

  void read(const Operand& input, bool needs_register, Block block, Position position) {
    const VirtualRegisterInfo& value = function_.values[input.value];
    const Position end = position + (input.is_late ? kWritePhase : 0) + 1;
    std::vector<Interval>& intervals = result_.ranges[input.value].intervals;
    if (!value.is_constant) {
      reach(input.value, block, end);
    } else if (value.scope) {
      intervals = {numbering_.extent(function_.loops[value.scope])};
    } else if (needs_register) {
      intervals = {{position, end}};
    } else {
      return;  // The constant is an immediate, or is read from the pool.
    }
    if (!input.is_cold) add_use(input, needs_register, block, position);
  }

  // Makes the value live in the block up to `end`.
  void reach(VirtualRegister value, Block block, Position end) {
    std::vector<Interval>& intervals = result_.ranges[value].intervals;
    if (intervals.empty()) throw std::logic_error("a value is used before its definition");
    if (intervals.back().from < numbering_.start(block)) {
      intervals.push_back({numbering_.start(block), end});
    }
    intervals.back().to = std::max(intervals.back().to, end);
  }

  void add_use(const Operand& operand, bool needs_register, Block block, Position position) {
    const float frequency = function_.blocks[block].frequency;
    float cost = operand.fixed ? frequency * kFixedCostFactor : frequency;
    if (function_.values[operand.value].is_constant) cost *= kConstantCostFactor;
    result_.ranges[operand.value].uses.push_back({.position = position,
                                                  .cost = cost,
                                                  .needs_register = needs_register,
                                                  .preferred = operand.fixed.reg(),
                                                  .affinity = frequency});
  }

  // Keeps `cycles_` the union of the stretches that backward edges span, from this block on.
  void note_cycles_through(Block block) {
    Interval cycle{numbering_.start(block), 0};
    for (const Block from : function_.blocks[block].predecessors) {
      cycle.to = std::max(cycle.to, numbering_.end(from));
    }
    if (cycle.to <= cycle.from) return;
    for (; !cycles_.empty() && cycles_.back().from < cycle.to; cycles_.pop_back()) {
      cycle.to = std::max(cycle.to, cycles_.back().to);
    }
    cycles_.push_back(cycle);
  }

  // Fills in the blocks between the definition, in `home`, and the uses.
  void complete(VirtualRegister value, Block home) {
    std::vector<Interval>& intervals = result_.ranges[value].intervals;
    if (intervals.size() == 1) return;
    Interval hull{intervals.front().from, intervals.back().to};
    const auto cycle =
        std::ranges::partition_point(cycles_, [&](Interval each) { return each.from >= hull.to; });
    if (cycle != cycles_.end()) hull.to = std::max(hull.to, cycle->to);

    if (numbering_.block_at(hull.to - 1).index() - home.index() > exact_span_) {
      intervals = {hull};
    } else {
      walk_to_definition(value, home, intervals);
      join_intervals(intervals);
    }
  }

  void walk_to_definition(VirtualRegister value, Block home, std::vector<Interval>& intervals) {
    const auto enter = [&](Block block) {
      live_in_[block] = value;
      pending_.push_back(block);
    };
    for (size_t index = 1; index < intervals.size(); ++index) {
      enter(numbering_.block_at(intervals[index].from));
    }
    while (!pending_.empty()) {
      const Block block = pending_.back();
      pending_.pop_back();
      for (const Block from : function_.blocks[block].predecessors) {
        if (from == home) {
          intervals.front().to = numbering_.end(home);
          continue;
        }
        intervals.push_back(numbering_.extent(from));
        if (live_in_[from] != value) enter(from);
      }
    }
  }

  static void join_intervals(std::vector<Interval>& intervals) {
    std::ranges::sort(intervals, {}, &Interval::from);
    std::vector<Interval> joined;
    for (const Interval interval : intervals) {
      if (joined.empty() || joined.back().to < interval.from) joined.push_back(interval);
      joined.back().to = std::max(joined.back().to, interval.to);
    }
    intervals = std::move(joined);
  }

  const MachineFunction& function_;
  const Numbering& numbering_;
  const size_t exact_span_;  // A range across more blocks than this is one interval.
  Liveness result_;
  IdVector<Block, std::vector<VirtualRegister>> definitions_;
  IdVector<Block, VirtualRegister> live_in_;  // The last value found to be live into each.
  std::vector<Block> pending_;
  std::vector<Interval> cycles_;  // Descending.
};

}  // namespace

Liveness compute_liveness(const MachineFunction& function, const Numbering& numbering) {
  return LivenessBuilder(function, numbering).run();
}

}  // namespace codegen::x64
