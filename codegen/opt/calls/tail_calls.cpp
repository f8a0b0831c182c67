// Follows each result of a call through the pure instructions between it and the return.
#include "codegen/opt/calls/tail_calls.hpp"

#include <algorithm>
#include <span>
#include <unordered_map>

#include "codegen/ir/clone.hpp"
#include "codegen/ir/edges.hpp"
#include "codegen/opt/analysis/fold.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

// The pure instructions just before the block's terminator.
std::span<const Value> pure_tail(const ir::Function& function, Block block) {
  const std::vector<Value>& instructions = function[block].instructions;
  const auto last_other =
      std::find_if(instructions.rbegin() + 1, instructions.rend(), [&](Value value) {
        return !has_trait(function[value].opcode, ir::kPure) &&
               function[value].opcode != Opcode::Result;
      });
  return {last_other.base(), instructions.end() - 1};
}

// A value that contains one of the call's results exactly once.
struct Carrier {
  size_t result;
  std::optional<Opcode> opcode;  // What has been applied to it, if anything.
};

// None if a result is used in any other way. `Sub` counts as adding the negation.
std::optional<std::unordered_map<Value, Carrier>> find_carriers(const ir::Function& function,
                                                                std::span<const Value> tail) {
  std::unordered_map<Value, Carrier> carriers;
  const auto carries = [&](Value value) { return carriers.contains(value); };
  for (const Value value : tail) {
    const Term term(function, value);
    if (term.opcode == Opcode::Result) {
      carriers[value] = {static_cast<size_t>(function[value].immediate), std::nullopt};
      continue;
    }
    const auto count = std::ranges::count_if(function[value].operands, carries);
    if (count == 0) continue;
    const Opcode opcode = term.opcode == Opcode::Sub && carries(term.a) ? Opcode::Add : term.opcode;
    if (count > 1 || term.type != ir::Type::Int || !is_associative(opcode)) return std::nullopt;
    const Carrier inner = carriers[carries(term.a) ? term.a : term.b];
    if (inner.opcode.value_or(opcode) != opcode) return std::nullopt;
    carriers[value] = {inner.result, opcode};
  }
  return carriers;
}

// Whether each result is returned in its own position, as is or by the accumulation, which is
// chosen here if there is none yet.
bool passes_results_on(const ir::Function& function, Block block, std::span<const Value> tail,
                       std::optional<Accumulation>& accumulation) {
  const auto carriers = find_carriers(function, tail);
  if (!carriers) return false;
  std::optional<Accumulation> needed = accumulation;
  const std::vector<Value>& results = function[function[block].terminator()].operands;
  for (size_t index = 0; index < results.size(); ++index) {
    const auto found = carriers->find(results[index]);
    if (found == carriers->end() || found->second.result != index) return false;
    const std::optional<Opcode> opcode = found->second.opcode;
    if (!opcode) continue;
    if (needed && *needed != Accumulation{index, *opcode}) return false;
    needed = {index, *opcode};
  }
  // Anything else that carries a result would be left without its operand.
  const auto is_covered = [&](const auto& entry) {
    return !entry.second.opcode || (needed && needed->result == entry.second.result);
  };
  if (!std::ranges::all_of(*carriers, is_covered)) return false;
  accumulation = needed;
  return true;
}

}  // namespace

void duplicate_returns(ir::Function& function) {
  constexpr size_t kMaxCopiedSize = 8;
  const auto is_short_return = [&](Block block) {
    const size_t size = function[block].instructions.size();
    return ends_in(function, block, Opcode::Return) && size <= kMaxCopiedSize &&
           pure_tail(function, block).size() == size - 1;
  };
  for (size_t index = function.blocks.size(); index-- > 0;) {
    const Block block(index);
    if (!ends_in(function, block, Opcode::Jump)) continue;
    const ir::Edge edge = function[block].successors[0];
    if (!is_short_return(edge.target)) continue;
    reopen(function, block);
    ir::Cloner cloner(function);
    cloner.substitute_parameters(edge.target, edge.arguments);
    for (const Value value : function[edge.target].instructions) {
      cloner.copy_instruction(value, block);
    }
  }
  ir::remove_unreachable_blocks(function);
}

TailCalls find_tail_calls(const ir::Function& function, ir::FunctionId self) {
  TailCalls found;
  for (const Block block : function.blocks.ids()) {
    if (!ends_in(function, block, Opcode::Return)) continue;
    const std::vector<Value>& instructions = function[block].instructions;
    const std::span<const Value> tail = pure_tail(function, block);
    if (tail.size() + 1 == instructions.size()) continue;
    const Value call = instructions[instructions.size() - tail.size() - 2];
    if (function[call].opcode == Opcode::Call && function[call].callee() == self &&
        passes_results_on(function, block, tail, found.accumulation)) {
      found.calls.push_back({block, call});
    }
  }
  return found;
}

}  // namespace codegen::opt
