// The part of instruction selection that is easier on the IR, because it adds blocks or values that
// several instructions share: a guard of either of two comparisons becomes a branch, small switches
// become comparisons, multiplications become shifts, and critical edges are split.
#include "codegen/x64/selection/lowering.hpp"

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

#include "codegen/ir/builder.hpp"
#include "codegen/ir/edges.hpp"

namespace codegen::x64 {
namespace {

using ir::Opcode;

constexpr size_t kMinJumpTableCases = 4;

// By 2^n, or by 2^n times 3, 5 or 9, which one lea computes. The shift can join an address.
void reduce_multiplication(ir::Builder& builder, ir::Value product) {
  ir::Function& function = builder.function();
  ir::Value operand = function[product].operands[0];
  const int64_t factor = function.constant_bits(function[product].operands[1]).value_or(0);
  if (factor <= 0 || factor % 2 != 0) return;
  const int shift = std::countr_zero(static_cast<uint64_t>(factor));
  const int64_t odd = factor >> shift;
  if (odd != 1 && odd != 3 && odd != 5 && odd != 9) return;
  if (odd != 1) operand = builder.binary(Opcode::Mul, operand, odd);
  const ir::Value count = builder.integer(shift);
  function[product].opcode = Opcode::Shl;
  function[product].operands = {operand, count};
}

// An x86 address has room for 32 bits of offset.
void move_offset_to_index(ir::Builder& builder, ir::Value access) {
  ir::Function& function = builder.function();
  const int64_t offset = std::exchange(function[access].immediate, 0);
  const ir::Value index = builder.binary(Opcode::Add, function[access].operands[1], offset);
  function[access].operands[1] = index;
}

bool has_large_offset(const ir::Instruction& instruction) {
  const Opcode opcode = instruction.opcode;
  return (opcode == Opcode::Load || opcode == Opcode::Store || opcode == Opcode::Initialize) &&
         !std::in_range<int32_t>(instruction.immediate);
}

bool guards_either_comparison(const ir::Function& function, const ir::Instruction& instruction) {
  if (instruction.opcode != Opcode::Guard) return false;
  const ir::Instruction& condition = function[instruction.operands[0]];
  return condition.opcode == Opcode::Or &&
         std::ranges::all_of(condition.operands, [&](ir::Value operand) {
           return function[operand].opcode == Opcode::Compare;
         });
}

// The second comparison goes in a cold block, and the builder continues in a new one.
void guard_out_of_line(ir::Builder& builder, ir::Value guard) {
  ir::Function& function = builder.function();
  const std::vector<ir::Value> either = function[function[guard].operands[0]].operands;
  const ir::Block second_chance = function.add_block();
  const ir::Block rest = function.add_block();
  builder.branch(either[0], {rest}, {second_chance});
  function[guard].operands[0] = either[1];
  function[second_chance].instructions = {guard};
  function[second_chance].is_cold = true;
  builder.move_to(second_chance);
  builder.jump({rest});
  builder.move_to(rest);
}

void append_comparison_chain(ir::Builder& builder, ir::Value index,
                             const std::vector<ir::Edge>& edges) {
  for (int64_t option = 0; option + 1 < std::ssize(edges); ++option) {
    const ir::Block next = builder.function().add_block();
    builder.branch(builder.compare(ir::Condition::Equal, index, option), edges[option], {next});
    builder.move_to(next);
  }
  builder.jump(edges.back());
}

void lower_block(ir::Function& function, ir::Block block) {
  ir::Builder builder(function, block);
  std::vector<ir::Edge> edges = std::exchange(function[block].successors, {});
  for (const ir::Value value : std::exchange(function[block].instructions, {})) {
    const ir::Instruction& instruction = function[value];
    builder.set_location(instruction.location);
    if (instruction.opcode == Opcode::Switch && edges.size() - 1 < kMinJumpTableCases) {
      return append_comparison_chain(builder, instruction.operands[0], edges);
    }
    if (guards_either_comparison(function, instruction)) {
      guard_out_of_line(builder, value);
      continue;
    }
    if (instruction.opcode == Opcode::Mul) {
      reduce_multiplication(builder, value);
    } else if (has_large_offset(instruction)) {
      move_offset_to_index(builder, value);
    }
    function[builder.block()].instructions.push_back(value);
  }
  function[builder.block()].successors = std::move(edges);
}

void split_critical_edges(ir::Function& function) {
  const graph::Digraph graph = function.control_flow();
  for (const ir::Block block : graph.nodes()) {
    const size_t edge_count = function[block].successors.size();
    if (edge_count < 2) continue;
    for (size_t index = 0; index < edge_count; ++index) {
      const ir::Edge& edge = function[block].successors[index];
      if (edge.arguments.empty() && graph.predecessors(edge.target).size() == 1) continue;
      ir::Builder builder(function, function.add_block());
      builder.set_location(function[function[block].terminator()].location);
      builder.jump(std::exchange(function[block].successors[index], {builder.block()}));
    }
  }
}

}  // namespace

void lower_for_selection(ir::Function& function) {
  ir::remove_unreachable_blocks(function);
  for (const ir::Block block : function.blocks.ids()) lower_block(function, block);
  split_critical_edges(function);
}

}  // namespace codegen::x64
