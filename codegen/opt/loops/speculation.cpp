// An invariant guard, or branch to cold code, becomes a test before the loop. So that more of them
// are invariant, loads and divisions move too, each behind a test of its own: that the divisor is
// positive, or that the base is not null and the element exists. No test can tell that the base is
// the right kind of object, so a load moves only while every check before it that could be about
// that has been made a test.
#include "codegen/opt/loops/speculation.hpp"

#include <algorithm>

#include "codegen/ir/edges.hpp"
#include "codegen/opt/loops/polynomial.hpp"
#include "codegen/opt/loops/relation.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Condition;
using ir::Opcode;
using ir::Value;

std::optional<Polynomial> element_number(const ir::Function& function, const ir::Instruction& load,
                                         const ir::ArrayShape& shape) {
  const Polynomial position =
      Polynomial(function, load.operands[1]) + load.immediate - shape.first_element;
  std::optional<Polynomial> number = position.quotient(shape.stride);
  if (!number) return std::nullopt;
  const int64_t start = (position - number->scaled(shape.stride)).constant_term();
  return start + ir::size_in_bytes(load.type, load.width) <= shape.stride ? number : std::nullopt;
}

}  // namespace

Speculation::Speculation(const ModuleEffects& effects, LoopNest& nest, Loop loop)
    : effects_(effects),
      nest_(nest),
      function_(nest.function()),
      loop_(loop),
      writes_(effects, nest, loop) {
  for (const Block block : nest.blocks(loop)) {
    std::vector<Block> sources;
    if (block != nest.header(loop)) {
      std::ranges::copy_if(nest.control_flow().predecessors(block), std::back_inserter(sources),
                           [&](Block from) { return keeps_edge(from, block); });
      if (sources.empty()) {
        cut_off_.insert(block);
        continue;
      }
    }
    const bool is_checked =
        std::ranges::all_of(sources, [&](Block from) { return left_checked_.contains(from); });
    if (visit_block(block, is_checked)) left_checked_.insert(block);
  }
}

bool Speculation::keeps_edge(Block from, Block to) const {
  const auto decided = sole_successors_.find(from);
  return !cut_off_.contains(from) && (decided == sole_successors_.end() || decided->second == to);
}

bool Speculation::visit_block(Block block, bool is_checked) {
  const bool is_cold = function_[block].is_cold;
  for (const Value value : function_[block].instructions) {
    const ir::Instruction& instruction = function_[value];
    const Opcode opcode = instruction.opcode;
    if (opcode == Opcode::Guard || opcode == Opcode::Branch || opcode == Opcode::Switch) {
      is_checked &= visit_check({block, value}, is_checked && !is_cold);
    } else if (opcode == Opcode::Call) {
      is_checked &= !effects_.of(instruction.callee()).is_observable ||
                    std::ranges::none_of(instruction.operands, [&](Value argument) {
                      return function_[argument].type == ir::Type::Ref && is_steady(argument);
                    });
    } else if (!is_cold && nest_.has_invariant_operands(loop_, value) &&
               can_move(instruction, is_checked)) {
      nest_.note_hoisted(loop_, value);
      steps_.push_back({block, value});
    } else if (std::ranges::all_of(instruction.operands, [&](Value x) { return is_steady(x); })) {
      steady_.insert(value);
    }
  }
  return is_checked;
}

bool Speculation::visit_check(const Step& check, bool is_checked) {
  const ir::Instruction& instruction = function_[check.instruction];
  const Value condition = instruction.operands[0];
  const std::optional<size_t> edge =
      instruction.opcode == Opcode::Branch ? usual_edge(check.block) : std::nullopt;
  if (is_checked && nest_.is_invariant(loop_, condition) &&
      (edge || instruction.opcode == Opcode::Guard)) {
    if (edge) sole_successors_[check.block] = function_[check.block].successors[*edge].target;
    steps_.push_back(check);
    return true;
  }
  const std::optional<std::vector<Value>> parts = parts_of_condition(function_, condition);
  return parts && std::ranges::none_of(*parts, [&](Value part) { return is_steady(part); });
}

bool Speculation::can_move(const ir::Instruction& instruction, bool is_checked) const {
  if (ir::has_trait(instruction.opcode, ir::kSpeculatable)) return true;
  if (!is_checked) return false;
  if (instruction.opcode != Opcode::Load) return ir::has_trait(instruction.opcode, ir::kPure);
  return can_test_validity(instruction) && !writes_.may_change(instruction);
}

bool Speculation::can_test_validity(const ir::Instruction& load) const {
  if (function_[load.operands[0]].type != ir::Type::Ref) return false;
  const ir::RegionInfo& region = effects_.module().regions[load.region()];
  if (region.elements) return element_number(function_, load, *region.elements).has_value();
  return region.is_field && function_.constant_bits(load.operands[1]);
}

bool Speculation::is_steady(Value value) const {
  return nest_.is_invariant(loop_, value) || steady_.contains(value);
}

std::optional<size_t> Speculation::usual_edge(Block block) const {
  const auto is_rare = [&](size_t edge) {
    return function_[function_[block].successors[edge].target].is_cold;
  };
  if (is_rare(0) == is_rare(1)) return std::nullopt;
  return is_rare(0) ? 1 : 0;
}

void Speculation::apply(LoopGate& gate) const {
  for (const auto [block, value] : steps_) {
    const ir::Instruction instruction = function_[value];
    if (instruction.opcode == Opcode::Branch) {
      const size_t edge =
          function_[block].successors[0].target == sole_successors_.at(block) ? 0 : 1;
      gate.require_in_advance(instruction.operands[0], edge == 0);
      keep_only_edge(function_, block, edge);
      continue;
    }
    std::erase(function_[block].instructions, value);
    if (instruction.opcode == Opcode::Guard) {
      gate.require_in_advance(instruction.operands[0]);
    } else {
      require_validity(gate, instruction);
      function_[gate.block()].instructions.push_back(value);
    }
  }
}

void Speculation::require_validity(LoopGate& gate, const ir::Instruction& instruction) const {
  if (ir::has_trait(instruction.opcode, ir::kSpeculatable)) return;
  if (instruction.opcode != Opcode::Load) {
    const bool is_signed = instruction.opcode == Opcode::SDiv || instruction.opcode == Opcode::SRem;
    gate.require(is_signed ? Condition::Greater : Condition::NotEqual, instruction.operands[1],
                 gate.integer(0));
    return;
  }
  const Value base = instruction.operands[0];
  gate.require(Condition::NotEqual, base, gate.zero(ir::Type::Ref));
  const std::optional<ir::ArrayShape>& shape =
      effects_.module().regions[instruction.region()].elements;
  if (!shape) return;
  const Value length =
      gate.load(ir::Type::Int,
                {.base = base, .offset = shape->length_offset, .region = shape->length_region});
  if (const std::optional<Polynomial> number = element_number(function_, instruction, *shape)) {
    gate.require(Condition::Below, number->emit(gate), length);
  }
}

}  // namespace codegen::opt
