// Looks for a branch whose sides meet again after at most one block each, runs both sides, and
// selects. That pays when the branch is hard to predict, which is guessed from its condition: one
// that comes from memory or from mixing bits is allowed more work than one that counts.
#include "codegen/opt/scalar/convert_ifs.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "codegen/opt/analysis/control_flow.hpp"
#include "codegen/opt/scalar/edges.hpp"
#include "codegen/opt/scalar/fold.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Type;
using ir::Value;

// Costs are roughly in machine instructions.
constexpr int kRegularBranchBudget = 2;
constexpr int kErraticBranchBudget = 8;
constexpr int kProhibitive = 100;

int speculation_cost(const ir::Function& function, Value value) {
  const Term term(function, value);
  switch (term.opcode) {
    case Opcode::SDiv:
    case Opcode::SRem:
    case Opcode::UDiv:
    case Opcode::URem: {
      const int64_t divisor = function.constant_bits(term.b).value_or(0);
      if (divisor <= 0) return kProhibitive;
      const bool is_signed = term.opcode == Opcode::SDiv || term.opcode == Opcode::SRem;
      return (std::has_single_bit<uint64_t>(divisor) ? 1 : 5) + (is_signed ? 2 : 0);
    }
    case Opcode::FDiv:
    case Opcode::Sqrt: return kProhibitive;
    default:
      if (!has_trait(term.opcode, ir::kSpeculatable)) return kProhibitive;
      return is_float(term.type) ? 3 : 1;
  }
}

// Selecting a Ref would hide from the memory passes where it came from.
int selection_cost(Type type) {
  if (type == Type::Int) return 1;
  return is_float(type) ? 4 : kProhibitive;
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
        homes_(function.values.size()) {
    for (const Block block : function.blocks.ids()) {
      for (const Value value : function[block].parameters) homes_[value] = block;
      for (const Value value : function[block].instructions) homes_[value] = block;
    }
  }

  // Inner branches go first, since each becomes a side that the outer one may take in.
  bool run() {
    bool changed = false;
    for (size_t index = function_.blocks.size(); index-- > 0;) changed |= convert(Block(index));
    return changed;
  }

 private:
  // One way out of the branch.
  struct Side {
    std::vector<Value> instructions;  // Without the jump and the store.
    Value store;                      // The last instruction, if it is one.
    ir::Edge onward;
  };

  bool convert(Block block) {
    if (!ends_in(function_, block, Opcode::Branch)) return false;
    const Value condition = selector_of(function_, function_[block]);
    std::array sides{side_of(function_[block].successors[0]),
                     side_of(function_[block].successors[1])};
    if (sides[0].onward.target != sides[1].onward.target || is_invariant(condition, block)) {
      return false;
    }
    const int budget = is_erratic_[condition] ? kErraticBranchBudget : kRegularBranchBudget;
    if (cost(sides[0], sides[1]) > budget) return false;

    ir::Builder builder = reopen(function_, block);
    for (const Side& side : sides) {
      std::ranges::copy(side.instructions, std::back_inserter(function_[block].instructions));
    }
    const auto select_each = [&](std::vector<Value> chosen, const std::vector<Value>& other) {
      for (size_t index = 0; index < chosen.size(); ++index) {
        if (same_computation(chosen[index], other[index])) continue;
        chosen[index] = builder.select(condition, chosen[index], other[index]);
      }
      return chosen;
    };
    if (const Value store = sides[0].store) {
      std::vector<Value> operands =
          select_each(function_[store].operands, std::vector(function_[sides[1].store].operands));
      function_[store].operands = std::move(operands);
      function_[block].instructions.push_back(store);
    }
    const Block join = sides[0].onward.target;
    builder.jump({join, select_each(sides[0].onward.arguments, sides[1].onward.arguments)});
    --entries_[join];
    return true;
  }

  Side side_of(const ir::Edge& edge) const {
    constexpr size_t kMaxSize = 16;
    const ir::BasicBlock& body = function_[edge.target];
    if (entries_[edge.target] != 1 || !body.parameters.empty() || body.is_cold ||
        body.instructions.size() > kMaxSize || !ends_in(function_, edge.target, Opcode::Jump)) {
      return {{}, {}, edge};
    }
    Side side{{body.instructions.begin(), body.instructions.end() - 1}, {}, body.successors[0]};
    if (!side.instructions.empty() && function_[side.instructions.back()].opcode == Opcode::Store) {
      side.store = side.instructions.back();
      side.instructions.pop_back();
    }
    return side;
  }

  // A test that comes out the same all through a loop is well predicted, and may be hoisted.
  bool is_invariant(Value condition, Block block) const {
    const graph::Loop loop = flow_.loops.loop_of(block);
    const auto is_outside = [&](Value value) {
      return homes_.contains(value) &&
             (!homes_[value] || !flow_.loops.contains(loop, homes_[value]));
    };
    const std::vector<Value>& operands = function_[condition].operands;
    return loop && (is_outside(condition) || (function_[condition].opcode == Opcode::Compare &&
                                              std::ranges::all_of(operands, is_outside)));
  }

  int cost(const Side& one, const Side& other) const {
    int total = selection_costs(one.onward.arguments, other.onward.arguments);
    for (const Value value : one.instructions) total += speculation_cost(function_, value);
    for (const Value value : other.instructions) {
      const auto is_twin = [&](Value twin) { return same_computation(twin, value); };
      if (std::ranges::none_of(one.instructions, is_twin))
        total += speculation_cost(function_, value);
    }
    if (!one.store && !other.store) return total;
    if (!one.store || !other.store) return kProhibitive;
    const ir::Instruction& a = function_[one.store];
    const ir::Instruction& b = function_[other.store];
    const bool are_alike = a.entity == b.entity && a.width == b.width && a.immediate == b.immediate;
    return are_alike ? total + selection_costs(a.operands, b.operands) : kProhibitive;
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

  bool same_computation(Value one, Value other, int depth = 3) const {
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
