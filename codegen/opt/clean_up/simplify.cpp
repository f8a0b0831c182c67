// Finds the known bits of every value, and then rewrites each instruction once, in reverse
// postorder, so that the rules see operands that are already as simple as they get.
#include <optional>
#include <utility>

#include "codegen/ir/edges.hpp"
#include "codegen/ir/rewrite.hpp"
#include "codegen/opt/analysis/propagate_bits.hpp"
#include "codegen/opt/clean_up/simplifier.hpp"
#include "codegen/opt/clean_up/steps.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

bool remove_constant_parameters(ir::Function& function, const KnownBitsTable& bits,
                                ir::Replacements& replacements) {
  IdVector<Value, bool> is_constant(function.values.size());
  for (const ir::BasicBlock& block : function.blocks) {
    for (const Value parameter : block.parameters) {
      if (!bits[parameter].is_constant()) continue;
      is_constant[parameter] = true;
      replacements.replace(parameter,
                           function.constant(function[parameter].type, bits[parameter].ones));
    }
  }
  return !replacements.empty() && remove_parameters(function, is_constant);
}

IdVector<Value, bool> find_edge_arguments(const ir::Function& function) {
  IdVector<Value, bool> is_argument(function.values.size());
  for (const ir::BasicBlock& block : function.blocks) {
    for (const ir::Edge& edge : block.successors) {
      for (const Value argument : edge.arguments) is_argument[argument] = true;
    }
  }
  return is_argument;
}

// Moves a constant part of the index into the offset. A sum that goes on along an edge is kept, as
// it is likely a counter's next value, and using the old one would keep both alive.
bool fold_offset(ir::Builder& builder, Value access, const IdVector<Value, bool>& is_argument) {
  ir::Function& function = builder.function();
  const Value index = function[access].operands[1];
  const auto [sum, shift] =
      match_with_constant(function, index, Opcode::Shl).value_or(WithConstant{index, 0});
  const std::optional<int64_t> constant = function.constant_bits(sum);
  const WithConstant parts =
      constant ? WithConstant{builder.integer(0), *constant} : split_offset(function, sum);
  if (parts.constant == 0 || (!constant && is_argument.contains(sum) && is_argument[sum])) {
    return false;
  }
  const uint64_t moved = static_cast<uint64_t>(parts.constant) << (shift & 63);
  const int64_t offset = wrapping_add(function[access].immediate, moved);
  if (offset != ir::extend(offset, ir::Width::I32)) return false;
  const Value rest = shift == 0 ? parts.value : builder.binary(Opcode::Shl, parts.value, shift);
  function[access].operands[1] = rest;
  function[access].immediate = offset;
  return true;
}

bool skip_needless_extension(const ir::Function& function, ir::Instruction& store) {
  const Term stored(function, store.operands[2]);
  if (stored.opcode != Opcode::Extend ||
      size_in_bytes(stored.type, stored.width) < size_in_bytes(stored.type, store.width)) {
    return false;
  }
  store.operands[2] = stored.a;
  return true;
}

bool skip_negation(ir::Builder& builder, KnownBitsTable& bits, Value branch) {
  ir::Function& function = builder.function();
  Value& condition = function[branch].operands[0];
  const Value opposite = Simplifier(builder, bits).negated_condition(condition);
  if (!opposite) return false;
  condition = opposite;
  std::swap(function[builder.block()].successors[0], function[builder.block()].successors[1]);
  return true;
}

bool simplify_in_place(ir::Builder& builder, KnownBitsTable& bits, Value value,
                       const IdVector<Value, bool>& is_argument) {
  ir::Function& function = builder.function();
  switch (function[value].opcode) {
    case Opcode::Load: return fold_offset(builder, value, is_argument);
    case Opcode::Store:
    case Opcode::Initialize: {
      const bool folded = fold_offset(builder, value, is_argument);
      return skip_needless_extension(function, function[value]) || folded;
    }
    case Opcode::Branch: return skip_negation(builder, bits, value);
    default: return false;
  }
}

}  // namespace

bool simplify(ir::Function& function) {
  KnownBitsTable bits = propagate_bits(function);
  ir::Replacements replacements;
  const bool found_constants = remove_constant_parameters(function, bits, replacements);
  const IdVector<Value, bool> is_argument = find_edge_arguments(function);
  const auto rewrite = [&](ir::Builder& builder, Value value) {
    if (has_trait(function[value].opcode, ir::kPure)) {
      return Simplifier(builder, bits).simplify(function[value]);
    }
    return simplify_in_place(builder, bits, value, is_argument) ? value : Value();
  };
  return rewrite_instructions(function, replacements, rewrite) || found_constants;
}

}  // namespace codegen::opt
