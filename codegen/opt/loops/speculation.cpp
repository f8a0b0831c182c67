// An invariant guard, or branch to cold code, becomes a test before the loop. So that more of them
// are invariant, loads and divisions move too, each behind a test of its own: that the divisor is
// positive, or that the base is not null and the element exists. No test can tell that the base is
// the right kind of object, so a load moves only while every check before it that could be about
// that has been made a test.
#include "codegen/opt/loops/speculation.hpp"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <optional>
#include <vector>

#include "codegen/ir/edges.hpp"
#include "codegen/opt/loops/polynomial.hpp"
#include "codegen/opt/ranges/relation.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Condition;
using ir::Opcode;
using ir::Value;

// Which element of its array the load reads, if it is sure to stay within one.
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
  note_steady_parameters();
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
    const bool are_kinds_tested = std::ranges::all_of(
        sources, [&](Block from) { return end_with_kinds_tested_.contains(from); });
    if (visit_block(block, are_kinds_tested)) end_with_kinds_tested_.insert(block);
  }
}

// Rotation passes conditions through the header, and a giant function is not cleaned up enough to
// be rid of those that never change.
void Speculation::note_steady_parameters() {
  const std::vector<Value>& next = nest_.back_edge(loop_).arguments;
  for (size_t index = 0; index < next.size(); ++index) {
    if (function_[next[index]].is_floating() || !nest_.is_invariant(loop_, next[index])) continue;
    steady_.insert(function_[nest_.header(loop_)].parameters[index]);
  }
}

bool Speculation::keeps_edge(Block from, Block to) const {
  const auto decided = sole_successors_.find(from);
  return !cut_off_.contains(from) && (decided == sole_successors_.end() || decided->second == to);
}

bool Speculation::visit_block(Block block, bool are_kinds_tested) {
  const bool is_cold = function_[block].is_cold;
  for (const Value value : function_[block].instructions) {
    const ir::Instruction& instruction = function_[value];
    const Opcode opcode = instruction.opcode;
    if (opcode == Opcode::Guard || opcode == Opcode::Branch || opcode == Opcode::Switch) {
      are_kinds_tested &= visit_check({block, value}, are_kinds_tested && !is_cold);
    } else if (opcode == Opcode::Call) {  // One that may trap could be checking its argument.
      are_kinds_tested &= !effects_.of(instruction.callee()).is_observable ||
                          std::ranges::none_of(instruction.operands, [&](Value argument) {
                            return function_[argument].type == ir::Type::Ref && is_steady(argument);
                          });
    } else if (!is_cold && nest_.has_invariant_operands(loop_, value) &&
               can_move(instruction, are_kinds_tested)) {
      nest_.note_hoisted(loop_, value);
      steps_.push_back({block, value});
    } else if (std::ranges::all_of(instruction.operands, [&](Value x) { return is_steady(x); })) {
      steady_.insert(value);
    }
  }
  return are_kinds_tested;
}

bool Speculation::visit_check(const Step& check, bool are_kinds_tested) {
  const ir::Instruction& instruction = function_[check.instruction];
  const Value condition = instruction.operands[0];
  const std::optional<size_t> edge =
      instruction.opcode == Opcode::Branch ? usual_edge(check.block) : std::nullopt;
  if (are_kinds_tested && nest_.is_invariant(loop_, condition) &&
      (edge || instruction.opcode == Opcode::Guard)) {
    if (edge) sole_successors_[check.block] = function_[check.block].successors[*edge].target;
    steps_.push_back(check);
    return true;
  }
  const std::optional<std::vector<Value>> parts = parts_of_condition(function_, condition);
  return parts && std::ranges::none_of(*parts, [&](Value part) { return is_steady(part); });
}

bool Speculation::can_move(const ir::Instruction& instruction, bool are_kinds_tested) const {
  if (ir::has_trait(instruction.opcode, ir::kSpeculatable)) return true;
  if (!are_kinds_tested) return false;
  if (instruction.opcode != Opcode::Load) return ir::is_division(instruction.opcode);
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
      gate.require(instruction.operands[0], edge == 0);
      keep_only_edge(function_, block, edge);
      continue;
    }
    std::erase(function_[block].instructions, value);
    if (instruction.opcode == Opcode::Guard) {
      gate.require(instruction.operands[0]);
    } else {
      require_validity(gate, instruction);
      function_[gate.block()].instructions.push_back(value);
    }
  }
}

void Speculation::require_validity(LoopGate& gate, const ir::Instruction& instruction) const {
  if (ir::has_trait(instruction.opcode, ir::kSpeculatable)) return;
  if (ir::is_division(instruction.opcode)) {
    const bool is_signed = ir::is_signed_division(instruction.opcode);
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
