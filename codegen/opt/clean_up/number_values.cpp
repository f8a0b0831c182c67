// Walks the dominator tree with a hash table of the computations made so far and the facts that
// branches and guards have established. In preorder, an entry that does not dominate the present
// block will dominate no later one either, so the table needs no scopes.
#include <bit>
#include <memory_resource>
#include <optional>
#include <span>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "codegen/ir/replacements.hpp"
#include "codegen/opt/analysis/conditions.hpp"
#include "codegen/opt/analysis/facts.hpp"
#include "codegen/opt/analysis/fold.hpp"
#include "codegen/opt/clean_up/steps.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

// Hashes and compares values by what they compute.
struct SameComputation {
  size_t operator()(Value value) const {
    const ir::Instruction& instruction = (*function)[value];
    uint64_t hash = static_cast<uint64_t>(instruction.opcode) + instruction.entity;
    // Two operands may have been swapped, so their order must not count.
    const bool is_symmetric = instruction.operands.size() == 2;
    for (const Value operand : instruction.operands) {
      const uint64_t mixed = (operand.index() + 1) * uint64_t{0x9e3779b97f4a7c15};
      hash = (is_symmetric ? hash : hash * 31) + (mixed ^ mixed >> 29);
    }
    return hash;
  }

  bool operator()(Value one, Value other) const {
    const ir::Instruction& a = (*function)[one];
    const ir::Instruction& b = (*function)[other];
    if (std::tie(a.opcode, a.type, a.width, a.entity, a.immediate) !=
        std::tie(b.opcode, b.type, b.width, b.entity, b.immediate)) {
      return false;
    }
    if (a.operands == b.operands && a.condition == b.condition) return true;
    const bool may_swap = a.opcode == Opcode::Compare ? a.condition == swapped(b.condition)
                                                      : has_trait(a.opcode, ir::kCommutative);
    return may_swap && a.operands[0] == b.operands[1] && a.operands[1] == b.operands[0];
  }

  const ir::Function* function;
};

class ValueNumbering {
 public:
  ValueNumbering(const ModuleEffects& effects, ir::Function& function)
      : effects_(effects),
        function_(function),
        dominators_(function.control_flow()),
        facts_(function),
        computed_(function.values.size(), SameComputation{&function}, SameComputation{&function},
                  &memory_),
        masked_(function.values.size()) {}

  bool run() {
    visit_with_facts(function_, dominators_, facts_, [&](ir::Block block) { visit(block); });
    replacements_.apply(function_);
    return changed_;
  }

 private:
  void visit(ir::Block block) {
    const std::vector<Value>& instructions = function_[block].instructions;
    for (size_t position = 0; position < instructions.size(); ++position) {
      const Value value = instructions[position];
      update_operands(value);
      const Opcode opcode = function_[value].opcode;
      if (takes_condition(opcode)) decide_condition(value);
      if (opcode == Opcode::Guard) facts_.assume(function_[value].operands[0], true);
      if (has_trait(opcode, ir::kPure)) {
        weaken_division(value);
        number(value, block);
      } else if (opcode == Opcode::Result ||
                 (opcode == Opcode::Call &&
                  is_repeatable_call(std::span(instructions).subspan(position)))) {
        number(value, block);
      }
    }
  }

  // Edge arguments are left as they are: a constant there would only make a parameter necessary.
  void update_operands(Value user) {
    // Adding a constant moves the instruction, but not its list of operands.
    for (Value& operand : std::span(function_[user].operands)) {
      operand = replacements_.resolve(operand);
      if (const Value constant = known_constant(operand)) {
        operand = constant;
        changed_ = true;
      }
    }
  }

  // A condition may be known to hold although its value is not known.
  void decide_condition(Value user) {
    const Value condition = function_[user].operands[0];
    if (function_[condition].is_floating() || facts_.holds(condition) != true) return;
    const Value one = function_.integer(1);
    function_[user].operands[0] = one;
    changed_ = true;
  }

  Value known_constant(Value value) {
    if (function_[value].is_floating()) return {};
    const std::optional<int64_t> bits = facts_.constant(value);
    const ir::Type type = function_[value].type;
    const bool is_spellable = type == ir::Type::Int || (type == ir::Type::Ref && bits == 0);
    return bits && is_spellable ? function_.constant(type, *bits) : Value();
  }

  void number(Value value, ir::Block block) {
    Value equal = known_constant(value);
    if (!equal) equal = first_computation(value, block);
    if (equal == value) return note_mask(value);
    replacements_.replace(value, equal);
    changed_ = true;
  }

  // The value itself, unless one that dominates it computes the same.
  Value first_computation(Value value, ir::Block block) {
    auto& [first, home] = computed_[value];
    if (!home || !dominators_.dominates(home, block)) {
      first = value;
      home = block;
    }
    return first;
  }

  // A call is the same each time if it depends on its arguments alone. If it does not return, the
  // second is never reached. One that lacks some of its results cannot stand in for another.
  bool is_repeatable_call(std::span<const Value> call_and_rest) const {
    const ir::FunctionId callee = function_[call_and_rest.front()].callee();
    const EffectSummary& summary = effects_.of(callee);
    if (!summary.reads.empty() || !summary.writes.empty() || summary.is_observable ||
        summary.allocates) {
      return false;
    }
    uint64_t present = 0;
    for (const Value value : call_and_rest.subspan(1)) {
      if (function_[value].opcode != Opcode::Result) break;
      present |= uint64_t{1} << function_[value].immediate;
    }
    return present == low_bits(effects_.module().functions[callee].signature.results.size());
  }

  void note_mask(Value value) {
    const auto mask = match_with_constant(function_, value, Opcode::And);
    if (mask && masked_.contains(mask->value)) masked_[mask->value] = value;
  }

  // Signed division rounds towards zero, at a cost that is needless if the dividend is not negative
  // or a test has shown that nothing is left over.
  void weaken_division(Value value) {
    const Term term(function_, value);
    if (!is_signed_division(term.opcode)) return;
    const int64_t divisor = function_.constant_bits(term.b).value_or(0);
    if (divisor <= 0) return;
    if (Interval{0, INT64_MAX}.contains(facts_.interval(term.a))) {
      function_[value].opcode = term.opcode == Opcode::SDiv ? Opcode::UDiv : Opcode::URem;
      changed_ = true;
    } else if (term.opcode == Opcode::SDiv && is_known_multiple(term.a, divisor)) {
      const Value count = function_.integer(std::countr_zero<uint64_t>(divisor));
      function_[value].opcode = Opcode::AShr;
      function_[value].operands[1] = count;
      changed_ = true;
    }
  }

  bool is_known_multiple(Value value, uint64_t divisor) const {
    const Value masked = masked_.contains(value) ? masked_[value] : Value();
    if (!masked || !std::has_single_bit(divisor) || facts_.constant(masked) != 0) return false;
    return (~function_[function_[masked].operands[1]].immediate & (divisor - 1)) == 0;
  }

  const ModuleEffects& effects_;
  ir::Function& function_;
  graph::DominatorTree dominators_;
  Facts facts_;
  std::pmr::monotonic_buffer_resource memory_;
  std::pmr::unordered_map<Value, std::pair<Value, ir::Block>, SameComputation, SameComputation>
      computed_;
  IdVector<Value, Value> masked_;  // The latest And of each value with a constant.
  ir::Replacements replacements_;
  bool changed_ = false;
};

}  // namespace

bool number_values(const ModuleEffects& effects, ir::Function& function) {
  return ValueNumbering(effects, function).run();
}

}  // namespace codegen::opt
