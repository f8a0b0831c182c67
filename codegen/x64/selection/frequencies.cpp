// Estimates how often each block runs, in one forward sweep: a loop multiplies what enters it, a
// branch divides it, and a loop's exits share what entered.
#include "codegen/x64/selection/frequencies.hpp"

#include <algorithm>
#include <functional>
#include <span>

namespace codegen::x64 {
namespace {

constexpr float kIterationsPerLoop = 8;
constexpr float kColdProbability = 1.0F / 1024;
// How much likelier a path is for leading into a loop, and how much less for making a call.
constexpr float kLoopOdds = 2;
constexpr float kCallOdds = 0.5F;
constexpr float kMaxFrequency = 1e15F;
// The smallest part of its loop's iterations in which a block is assumed to run.
constexpr float kMinWarmShare = 1.0F / 32;
constexpr float kMinColdShare = kColdProbability * kMinWarmShare;

// Cold blocks are those that the IR marks or that trap, and those that only lead to or only follow
// cold ones.
void find_cold_blocks(const ir::Function& function, const IdVector<Block, ir::Block>& sources,
                      MachineFunction& machine) {
  const auto is_cold = [&](Block block) { return machine.blocks[block].is_cold; };
  for (const Block id : machine.blocks.ids()) {
    const ir::BasicBlock& source = function[sources[id]];
    machine.blocks[id].is_cold =
        id != ir::kEntryBlock &&
        (source.is_cold || function[source.terminator()].opcode == ir::Opcode::Unreachable);
  }
  for (size_t index = machine.blocks.size(); index-- > 1;) {
    MachineBlock& block = machine.blocks[Block(index)];
    block.is_cold |= !block.successors.empty() && std::ranges::all_of(block.successors, is_cold);
  }
  for (const Block id : machine.blocks.ids()) {
    MachineBlock& block = machine.blocks[id];
    const std::span<const Block> earlier(
        block.predecessors.begin(), std::ranges::lower_bound(block.predecessors, id, std::less()));
    block.is_cold |= !earlier.empty() && std::ranges::all_of(earlier, is_cold);
  }
}

bool leaves_loop(const MachineFunction& machine, const MachineBlock& block, Block successor) {
  return block.loop && !machine.loops[block.loop].contains(successor);
}

IdVector<Loop, float> count_warm_exits(const MachineFunction& machine) {
  IdVector<Loop, float> exits(machine.loops.size());
  for (const MachineBlock& block : machine.blocks) {
    for (const Block successor : block.successors) {
      if (leaves_loop(machine, block, successor) && !machine.blocks[successor].is_cold) {
        ++exits[block.loop];
      }
    }
  }
  return exits;
}

// Turns what flows into the block along forward edges into its frequency.
void settle_frequency(MachineFunction& machine, Block id) {
  MachineBlock& block = machine.blocks[id];
  const bool is_header = block.loop && machine.loops[block.loop].header == id;
  const Loop around = is_header ? machine.loops[block.loop].parent : block.loop;
  const float ceiling = around ? machine.blocks[machine.loops[around].header].frequency : 1;
  const float floor = ceiling * (block.is_cold ? kMinColdShare : kMinWarmShare);
  block.frequency = std::max(std::clamp(block.frequency, floor, ceiling), 1 / kMaxFrequency);
  if (is_header) {
    machine.loops[block.loop].entry_frequency = block.frequency;
    block.frequency = std::min(block.frequency * kIterationsPerLoop, kMaxFrequency);
  }
}

bool makes_call(const ir::Function& function, ir::Block block) {
  return std::ranges::any_of(function[block].instructions, [&](ir::Value value) {
    const ir::Instruction& instruction = function[value];
    return instruction.opcode == ir::Opcode::Call ||
           (instruction.opcode == ir::Opcode::Allocate &&
            !function.constant_bits(instruction.operands[0]));
  });
}

// How readily a branch goes to each block, compared with its other successors.
IdVector<Block, float> guess_odds(const ir::Function& function,
                                  const IdVector<Block, ir::Block>& sources,
                                  const MachineFunction& machine) {
  IdVector<Block, float> odds(machine.blocks.size(), 1);
  for (size_t index = machine.blocks.size(); index-- > 0;) {
    const Block id(index);
    const MachineBlock& block = machine.blocks[id];
    const auto starts_loop = [&](Block to) {
      const MachineBlock& next = machine.blocks[to];
      if (next.loop && !machine.loops[next.loop].contains(id)) return true;
      return next.predecessors.size() == 1 && odds[to] == kLoopOdds;
    };
    if (block.is_cold) {
      odds[id] = kColdProbability;
    } else if (makes_call(function, sources[id])) {
      odds[id] = kCallOdds;
    } else if (std::ranges::any_of(block.successors, starts_loop)) {
      odds[id] = kLoopOdds;
    }
  }
  return odds;
}

void propagate_frequencies(const graph::Digraph& flow, const IdVector<Block, float>& odds,
                           MachineFunction& machine) {
  const IdVector<Loop, float> exits = count_warm_exits(machine);
  machine.blocks[ir::kEntryBlock].frequency = 1;
  for (const Block id : machine.blocks.ids()) {
    settle_frequency(machine, id);
    const MachineBlock& block = machine.blocks[id];
    float staying_odds = 0;
    for (const Block successor : flow.successors(id)) {
      if (!leaves_loop(machine, block, successor)) staying_odds += odds[successor];
    }
    for (const Block successor : flow.successors(id)) {
      if (!(id < successor)) continue;
      MachineBlock& next = machine.blocks[successor];
      if (leaves_loop(machine, block, successor)) {
        const float share =
            (next.is_cold ? kColdProbability : 1) / std::max(exits[block.loop], 1.0F);
        next.frequency += machine.loops[block.loop].entry_frequency * share;
      } else {
        next.frequency += block.frequency * odds[successor] / staying_odds;
      }
    }
  }
}

}  // namespace

void estimate_frequencies(const ir::Function& function, const IdVector<Block, ir::Block>& sources,
                          const graph::Digraph& flow, MachineFunction& machine) {
  find_cold_blocks(function, sources, machine);
  propagate_frequencies(flow, guess_odds(function, sources, machine), machine);
}

}  // namespace codegen::x64
