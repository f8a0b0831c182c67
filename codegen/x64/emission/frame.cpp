// Frames are shrink-wrapped: a block has one only if it lies on a path between blocks that call, or
// that touch a slot or a callee-saved register. Each edge into or out of that region gets its own
// prologue or epilogue, so an early return pays for neither.
#include "codegen/x64/emission/frame.hpp"

#include <algorithm>

#include "codegen/x64/machine/calling_convention.hpp"

namespace codegen::x64 {
namespace {

// What some blocks use.
struct Needs {
  RegisterSet registers;
  bool has_slot = false;
  bool has_call = false;

  void add(const Operand& operand) {
    if (operand.location.is_register()) registers.add(operand.location.reg());
    if (operand.fixed.is_register() && !operand.is_cold) registers.add(operand.fixed.reg());
    has_slot |= operand.location.kind == Location::Kind::Slot;
  }

  void add(const MachineBlock& block) {
    for (const Operand& parameter : block.parameters) add(parameter);
    for (const Instruction& instruction : block.instructions) {
      for_each_input(instruction, [&](const Operand& input, bool) { add(input); });
      for (const Operand& result : instruction.results) add(result);
      registers.add(instruction.clobbers);
      has_call |= is_call(instruction);
      has_slot |= instruction.op == Op::Publish;
    }
  }

  bool needs_frame() const { return has_slot || has_call || !(registers & kCalleeSaved).empty(); }
};

Needs needs_of(const MachineFunction& function) {
  Needs needs;
  for (const MachineBlock& block : function.blocks) needs.add(block);
  return needs;
}

Frame lay_out(const MachineFunction& function, const Needs& needs) {
  Frame frame;
  const RegisterSet saved = needs.registers & kCalleeSaved;
  for (const Register reg : saved) frame.saved.push_back(reg);
  uint32_t argument_size = 0;
  for (const MachineBlock& block : function.blocks) {
    for (const Instruction& instruction : block.instructions) {
      if (!is_call(instruction)) continue;
      argument_size = std::max(argument_size, stack_argument_size(function, instruction));
    }
  }
  frame.spill_offset = round_up(argument_size, kStackAlignment);
  frame.home_offset = frame.spill_offset + function.spill_size;
  frame.size = frame.pushed_size() + frame.home_offset + kWordSize * function.home_count;
  if (needs.has_call || needs.has_slot) frame.size = round_up(frame.size, kStackAlignment);
  return frame;
}

IdVector<Block, bool> reachable(const MachineFunction& function, std::vector<Block> pending,
                                std::vector<Block> MachineBlock::*neighbours) {
  IdVector<Block, bool> is_reached(function.blocks.size());
  while (!pending.empty()) {
    const Block block = pending.back();
    pending.pop_back();
    if (is_reached[block]) continue;
    is_reached[block] = true;
    const std::vector<Block>& next = function.blocks[block].*neighbours;
    pending.insert(pending.end(), next.begin(), next.end());
  }
  return is_reached;
}

IdVector<Block, bool> find_framed_blocks(const MachineFunction& function, const Frame& frame) {
  std::vector<Block> needy;
  for (const Block id : function.blocks.ids()) {
    Needs needs;
    needs.add(function.blocks[id]);
    if (needs.needs_frame()) needy.push_back(id);
  }
  // A prologue that probes the stack is too long to repeat.
  if (frame.size > kPageSize) needy.push_back(ir::kEntryBlock);

  IdVector<Block, bool> is_framed = reachable(function, needy, &MachineBlock::successors);
  const IdVector<Block, bool> leads_to_need =
      reachable(function, needy, &MachineBlock::predecessors);
  // After the last need, the frame stays until the block returns or meets a path without one.
  for (const Block id : function.blocks.ids()) {
    const auto is_frameless = [&](Block from) { return !is_framed[from]; };
    if (!leads_to_need[id] && std::ranges::any_of(function.blocks[id].predecessors, is_frameless)) {
      is_framed[id] = false;
    }
  }
  return is_framed;
}

// A transition goes before a jump, or at the start of the block that a branch leads to.
void insert_transitions(MachineFunction& function, const IdVector<Block, bool>& is_framed) {
  const auto transition = [](bool to_framed) {
    return Instruction{.op = to_framed ? Op::Prologue : Op::Epilogue};
  };
  for (const Block id : function.blocks.ids()) {
    MachineBlock& block = function.blocks[id];
    std::vector<Instruction>& code = block.instructions;
    const bool follows_branch = block.predecessors.size() == 1 &&
                                function.blocks[block.predecessors[0]].successors.size() > 1;
    block.starts_with_frame =
        id != ir::kEntryBlock && is_framed[follows_branch ? block.predecessors[0] : id];
    if (block.starts_with_frame != is_framed[id]) {
      code.insert(code.begin(), transition(is_framed[id]));
    }
    if (code.back().op == Op::Jump && is_framed[block.successors[0]] != is_framed[id]) {
      code.insert(code.end() - 1, transition(!is_framed[id]));
    }
  }
}

}  // namespace

Frame build_frame(MachineFunction& function) {
  const Needs needs = needs_of(function);
  Frame frame = lay_out(function, needs);
  if (needs.needs_frame()) insert_transitions(function, find_framed_blocks(function, frame));
  return frame;
}

RegisterSet find_clobbers(const MachineFunction& function) {
  return needs_of(function).registers & kCallerSaved;
}

}  // namespace codegen::x64
