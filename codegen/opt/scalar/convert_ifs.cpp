// Looks for a branch whose sides meet again after at most one block each, runs both sides, and
// selects. That pays when the branch is hard to predict, which is guessed from its condition: one
// that comes from memory or from mixing bits is allowed more work than one that counts.
#include <algorithm>
#include <bit>
#include <iterator>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "codegen/ir/edges.hpp"
#include "codegen/ir/uses.hpp"
#include "codegen/opt/analysis/control_flow.hpp"
#include "codegen/opt/analysis/term.hpp"
#include "codegen/opt/scalar/scalar_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Type;
using ir::Value;

// Costs are roughly in machine instructions.
constexpr int kRegularBranchBudget = 2;
constexpr int kErraticBranchBudget = 8;
constexpr int kReciprocalCost = 5;
constexpr int kSignCorrectionCost = 2;
constexpr int kFloatOperationCost = 3;
constexpr int kFloatSelectionCost = 4;
constexpr int kProhibitive = 100;

// How many levels of operands the recursive questions below look through.
constexpr int kMaxInvariantDepth = 4;
constexpr int kMaxTwinDepth = 3;

int division_cost(const ir::Function& function, const Term& division) {
  const int64_t divisor = function.constant_bits(division.b).value_or(0);
  if (divisor <= 0) return kProhibitive;
  return (std::has_single_bit<uint64_t>(divisor) ? 1 : kReciprocalCost) +
         (is_signed_division(division.opcode) ? kSignCorrectionCost : 0);
}

int speculation_cost(const ir::Function& function, Value value) {
  const Term term(function, value);
  if (is_division(term.opcode)) return division_cost(function, term);
  const bool is_slow = term.opcode == Opcode::FDiv || term.opcode == Opcode::Sqrt;
  if (is_slow || !has_trait(term.opcode, ir::kSpeculatable)) return kProhibitive;
  return is_float(term.type) ? kFloatOperationCost : 1;
}

// Selecting a Ref would hide from the memory passes where it came from.
int selection_cost(Type type) {
  if (type == Type::Int) return 1;
  return is_float(type) ? kFloatSelectionCost : kProhibitive;
}

// Whether each value depends on data or on scrambled bits, rather than on counters alone.
IdVector<Value, bool> find_erratic_values(const ir::Function& function) {
  constexpr Opcode kSources[] = {Opcode::Load, Opcode::Result, Opcode::SRem, Opcode::URem,
                                 Opcode::And,  Opcode::Xor,    Opcode::LShr, Opcode::UDiv};
  IdVector<Value, bool> is_erratic(function.values.size());
  const auto erratic = [&](Value value) -> bool { return is_erratic[value]; };
  // The second sweep carries what came over back edges.
  for (int sweep = 0; sweep < 2; ++sweep) {
    for (const ir::BasicBlock& block : function.blocks) {
      for (const Value value : block.instructions) {
        is_erratic[value] = std::ranges::count(kSources, function[value].opcode) != 0 ||
                            std::ranges::any_of(function[value].operands, erratic);
      }
      for (const ir::Edge& edge : block.successors) {
        for (size_t index = 0; index < edge.arguments.size(); ++index) {
          if (!erratic(edge.arguments[index])) continue;
          is_erratic[function[edge.target].parameters[index]] = true;
        }
      }
    }
  }
  return is_erratic;
}

class IfConversion {
 public:
  explicit IfConversion(ir::Function& function)
      : function_(function),
        flow_(function),
        entries_(count_entries(function)),
        is_erratic_(find_erratic_values(function)),
        homes_(find_homes(function)) {}

  // Inner branches go first, since each becomes a side that the outer one may take in.
  bool run() {
    bool changed = false;
    for (size_t index = function_.blocks.size(); index-- > 0;) changed |= convert(Block(index));
    return changed;
  }

 private:
  // One way out of the branch.
  struct Side {
    std::vector<Value> computations;
    std::vector<Value> stores;  // Each must have its like on the other side.
    ir::Edge onward;
  };

  bool convert(Block block) {
    if (!ends_in(function_, block, Opcode::Branch)) return false;
    const Value condition = selector_of(function_, function_[block]);
    const Side yes = side_of(function_[block].successors[0]);
    const Side no = side_of(function_[block].successors[1]);
    const int budget = is_erratic_[condition] ? kErraticBranchBudget : kRegularBranchBudget;
    if (yes.onward.target != no.onward.target || cost(yes, no) > budget ||
        is_better_unswitched(block, yes, no)) {
      return false;
    }
    run_both_sides(block, yes, no);
    --entries_[yes.onward.target];
    return true;
  }

  void run_both_sides(Block block, const Side& yes, const Side& no) {
    const Value condition = selector_of(function_, function_[block]);
    ir::Builder builder = reopen(function_, block);
    std::vector<Value>& instructions = function_[block].instructions;
    std::ranges::copy(yes.computations, std::back_inserter(instructions));
    std::ranges::copy(no.computations, std::back_inserter(instructions));
    const auto select_each = [&](std::vector<Value> chosen, const std::vector<Value>& other) {
      for (size_t index = 0; index < chosen.size(); ++index) {
        if (same_computation(chosen[index], other[index])) continue;
        chosen[index] = builder.select(condition, chosen[index], other[index]);
      }
      return chosen;
    };
    for (size_t index = 0; index < yes.stores.size(); ++index) {
      const Value store = yes.stores[index];
      const std::vector<Value> other = function_[no.stores[index]].operands;
      std::vector<Value> operands = select_each(function_[store].operands, other);
      function_[store].operands = std::move(operands);
      instructions.push_back(store);
    }
    builder.jump({yes.onward.target, select_each(yes.onward.arguments, no.onward.arguments)});
  }

  Side side_of(const ir::Edge& edge) const {
    constexpr size_t kMaxSize = 16;
    const ir::BasicBlock& body = function_[edge.target];
    if (entries_[edge.target] != 1 || !body.parameters.empty() || body.is_cold ||
        body.instructions.size() > kMaxSize || !ends_in(function_, edge.target, Opcode::Jump)) {
      return {{}, {}, edge};
    }
    Side side{{}, {}, body.successors[0]};
    for (const Value value : std::span(body.instructions).first(body.instructions.size() - 1)) {
      (function_[value].opcode == Opcode::Store ? side.stores : side.computations).push_back(value);
    }
    return side;
  }

  // A test that comes out the same all through a loop is well predicted, and may leave the loop. So
  // may a Select, but only if what it chooses between stays the same too.
  bool is_better_unswitched(Block block, const Side& one, const Side& other) const {
    const graph::Loop loop = flow_.loops.loop_of(block);
    if (!loop || !is_invariant(selector_of(function_, function_[block]), loop)) return false;
    const auto selects_invariants = [&](Value a, Value b) {
      return a == b || (is_invariant(a, loop) && is_invariant(b, loop));
    };
    return !one.stores.empty() ||
           !std::ranges::equal(one.onward.arguments, other.onward.arguments, selects_invariants);
  }

  bool is_invariant(Value value, graph::Loop loop, int depth = kMaxInvariantDepth) const {
    const ir::Instruction& definition = function_[value];
    if (definition.is_floating()) return true;
    if (homes_.contains(value) && !flow_.loops.contains(loop, homes_[value])) return true;
    return depth > 0 && has_trait(definition.opcode, ir::kPure) &&
           std::ranges::all_of(definition.operands, [&](Value operand) {
             return is_invariant(operand, loop, depth - 1);
           });
  }

  int cost(const Side& one, const Side& other) const {
    if (one.stores.size() != other.stores.size()) return kProhibitive;
    int total = selection_costs(one.onward.arguments, other.onward.arguments);
    for (const Value value : one.computations) total += speculation_cost(function_, value);
    for (const Value value : other.computations) {
      const auto is_twin = [&](Value twin) { return same_computation(twin, value); };
      if (std::ranges::none_of(one.computations, is_twin)) {
        total += speculation_cost(function_, value);
      }
    }
    for (size_t index = 0; index < one.stores.size(); ++index) {
      const ir::Instruction& a = function_[one.stores[index]];
      const ir::Instruction& b = function_[other.stores[index]];
      const bool are_alike =
          a.entity == b.entity && a.width == b.width && a.immediate == b.immediate;
      total += are_alike ? selection_costs(a.operands, b.operands) : kProhibitive;
    }
    return total;
  }

  int selection_costs(const std::vector<Value>& one, const std::vector<Value>& other) const {
    int total = 0;
    for (size_t index = 0; index < one.size() && total < kProhibitive; ++index) {
      const Type type = function_[one[index]].type;
      if (type != function_[other[index]].type) return kProhibitive;
      if (!same_computation(one[index], other[index])) total += selection_cost(type);
    }
    return total;
  }

  bool same_computation(Value one, Value other, int depth = kMaxTwinDepth) const {
    if (one == other) return true;
    const ir::Instruction& a = function_[one];
    const ir::Instruction& b = function_[other];
    const auto same_operand = [&](Value x, Value y) { return same_computation(x, y, depth - 1); };
    return depth > 0 && has_trait(a.opcode, ir::kPure) && !a.is_floating() &&
           std::tie(a.opcode, a.type, a.width, a.condition) ==
               std::tie(b.opcode, b.type, b.width, b.condition) &&
           std::ranges::equal(a.operands, b.operands, same_operand);
  }

  ir::Function& function_;
  ControlFlow flow_;
  IdVector<Block, uint32_t> entries_;
  IdVector<Value, bool> is_erratic_;
  IdVector<Value, Block> homes_;
};

}  // namespace

bool convert_ifs(ir::Function& function) {
  return function.blocks.size() > 1 && IfConversion(function).run();
}

}  // namespace codegen::opt
