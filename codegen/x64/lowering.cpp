// The part of instruction selection that is easier on the IR, because it adds blocks or values that
// several instructions share: conjunctions of comparisons become separate branches and guards,
// small switches become comparisons, multiplications become shifts, and critical edges are split.
#include "codegen/x64/lowering.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "codegen/ir/builder.hpp"
#include "codegen/ir/cleanup.hpp"
#include "codegen/ir/replacements.hpp"

namespace codegen::x64 {
namespace {

using ir::Opcode;

constexpr size_t kMinJumpTableCases = 4;
constexpr int kMaxConditionDepth = 3;
constexpr size_t kMaxParametersSearched = 32;

bool is_made_of_comparisons(const ir::Function& function, ir::Value value, int depth) {
  const ir::Instruction& instruction = function[value];
  if (instruction.opcode == Opcode::Compare) return true;
  if (instruction.opcode != Opcode::And && instruction.opcode != Opcode::Or) return false;
  return depth > 0 && std::ranges::all_of(instruction.operands, [&](ir::Value operand) {
           return is_made_of_comparisons(function, operand, depth - 1);
         });
}

bool joins_comparisons(const ir::Function& function, ir::Value value, Opcode connective) {
  return function[value].opcode == connective &&
         is_made_of_comparisons(function, value, kMaxConditionDepth);
}

void append_guard(ir::Builder& builder, ir::Instruction guard) {
  const ir::Function& function = builder.function();
  if (!joins_comparisons(function, guard.operands[0], Opcode::And)) {
    builder.append(std::move(guard));
    return;
  }
  const std::vector<ir::Value> conditions = function[guard.operands[0]].operands;
  for (const ir::Value condition : conditions) {
    guard.operands[0] = condition;
    append_guard(builder, guard);
  }
}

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

void lower_instructions(ir::Function& function, ir::Block block) {
  ir::Builder builder(function, block);
  for (const ir::Value value : std::exchange(function[block].instructions, {})) {
    const ir::Instruction& instruction = function[value];
    builder.set_location(instruction.location);
    if (instruction.opcode == Opcode::Guard &&
        joins_comparisons(function, instruction.operands[0], Opcode::And)) {
      append_guard(builder, instruction);
      continue;
    }
    if (instruction.opcode == Opcode::Mul) {
      reduce_multiplication(builder, value);
    } else if (has_large_offset(instruction)) {
      move_offset_to_index(builder, value);
    }
    function[block].instructions.push_back(value);
  }
}

// Takes the terminator off the block, and returns a builder that stands in its place.
ir::Builder reopen(ir::Function& function, ir::Block block) {
  ir::Builder builder(function, block);
  builder.set_location(function[function[block].terminator()].location);
  function[block].instructions.pop_back();
  return builder;
}

void append_branch(ir::Builder& builder, ir::Value condition, const ir::Edge& if_true,
                   const ir::Edge& if_false) {
  ir::Function& function = builder.function();
  const bool is_and = joins_comparisons(function, condition, Opcode::And);
  if (!is_and && !joins_comparisons(function, condition, Opcode::Or)) {
    builder.branch(condition, if_true, if_false);
    return;
  }
  const std::vector<ir::Value> parts = function[condition].operands;
  const ir::Edge undecided{function.add_block()};
  append_branch(builder, parts[0], is_and ? undecided : if_true, is_and ? if_false : undecided);
  builder.move_to(undecided.target);
  append_branch(builder, parts[1], if_true, if_false);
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

void lower_terminator(ir::Function& function, ir::Block block) {
  const Opcode opcode = function[function[block].terminator()].opcode;
  const bool is_small_switch =
      opcode == Opcode::Switch && function[block].successors.size() <= kMinJumpTableCases;
  if (opcode != Opcode::Branch && !is_small_switch) return;

  const ir::Value operand = function[function[block].terminator()].operands[0];
  const std::vector<ir::Edge> edges = std::move(function[block].successors);
  ir::Builder builder = reopen(function, block);
  if (is_small_switch) {
    append_comparison_chain(builder, operand, edges);
  } else {
    append_branch(builder, operand, edges[0], edges[1]);
  }
}

// If every edge passes the parameter another one's argument shifted by the same constant, returns
// the instruction that computes it from that parameter.
std::optional<ir::Instruction> match_scaled_parameter(const ir::Function& function, ir::Block block,
                                                      std::span<const ir::Edge* const> edges,
                                                      size_t scaled) {
  const std::vector<ir::Value>& arguments = edges.front()->arguments;
  ir::Instruction shift = function[arguments[scaled]];
  if (shift.opcode != Opcode::Shl || !function.constant_bits(shift.operands[1]))
    return std::nullopt;
  const size_t plain = std::ranges::find(arguments, shift.operands[0]) - arguments.begin();
  const auto agrees = [&](const ir::Edge* edge) {
    const ir::Instruction& argument = function[edge->arguments[scaled]];
    return argument.opcode == Opcode::Shl && argument.operands[0] == edge->arguments[plain] &&
           argument.operands[1] == shift.operands[1];
  };
  if (plain == arguments.size() || function[arguments[plain]].opcode == Opcode::Shl ||
      !std::ranges::all_of(edges, agrees))
    return std::nullopt;
  shift.operands[0] = function[block].parameters[plain];
  return shift;
}

// Rotating a loop leaves both an index and its byte offset as parameters. Addresses scale for free.
void recompute_scaled_parameters(ir::Function& function) {
  IdVector<ir::Block, std::vector<const ir::Edge*>> edges(function.blocks.size());
  for (const ir::BasicBlock& block : function.blocks) {
    for (const ir::Edge& edge : block.successors) edges[edge.target].push_back(&edge);
  }
  ir::Replacements replacements;
  for (const ir::Block id : function.blocks.ids()) {
    ir::BasicBlock& block = function[id];
    if (edges[id].empty() || block.parameters.size() > kMaxParametersSearched) continue;
    for (size_t index = 0; index < block.parameters.size(); ++index) {
      auto shift = match_scaled_parameter(function, id, edges[id], index);
      if (!shift) continue;
      const ir::Value recomputed = function.values.add(std::move(*shift));
      block.instructions.insert(block.instructions.begin(), recomputed);
      replacements.replace(block.parameters[index], recomputed);
    }
  }
  if (!replacements.empty()) replacements.apply(function);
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
  for (const ir::Block block : function.blocks.ids()) {
    lower_instructions(function, block);
    lower_terminator(function, block);
  }
  recompute_scaled_parameters(function);
  split_critical_edges(function);
}

}  // namespace codegen::x64
