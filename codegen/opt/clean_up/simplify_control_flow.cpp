// Three steps: settle the guards and branches that have one outcome, lead edges past blocks that
// only jump, and append each block to a predecessor that is its only way in.
#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "codegen/ir/edges.hpp"
#include "codegen/ir/replacements.hpp"
#include "codegen/ir/uses.hpp"
#include "codegen/opt/clean_up/steps.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

// A guard that holds goes, and one that fails becomes a call.
bool settle_guards(ir::Function& function, Block block) {
  bool changed = false;
  const size_t removed = std::erase_if(function[block].instructions, [&](Value value) {
    ir::Instruction& guard = function[value];
    if (guard.opcode != Opcode::Guard) return false;
    const std::optional<int64_t> holds = function.constant_bits(guard.operands[0]);
    if (holds == 0) {
      guard.opcode = Opcode::Call;
      guard.operands.erase(guard.operands.begin());
      changed = true;
    }
    return holds.value_or(0) != 0;
  });
  return changed || removed != 0;
}

bool end_at_fatal_call(const ir::Module& module, ir::Function& function, Block block) {
  std::vector<Value>& instructions = function[block].instructions;
  const auto call = std::ranges::find_if(instructions, [&](Value value) {
    return function[value].opcode == Opcode::Call &&
           module.functions[function[value].callee()].effects.never_returns;
  });
  if (call == instructions.end() || function[call[1]].opcode == Opcode::Unreachable) return false;
  instructions.erase(call + 1, instructions.end() - 1);
  reopen(function, block).unreachable();
  return true;
}

// The edge that a Branch or Switch comes down to, if it does.
const ir::Edge* inevitable_edge(const ir::Function& function, const ir::BasicBlock& block) {
  if (const auto selector = function.constant_bits(selector_of(function, block))) {
    return &block.successors[taken_edge(function, block, *selector)];
  }
  const ir::Edge* found = nullptr;
  for (const ir::Edge& edge : block.successors) {
    const Value first = function[edge.target].instructions.front();
    if (function[first].opcode == Opcode::Unreachable) continue;
    if (found != nullptr && !same_edge(*found, edge)) return nullptr;
    found = &edge;
  }
  return found != nullptr ? found : &block.successors.front();
}

bool settle_branch(ir::Function& function, Block block) {
  if (function[block].successors.empty() || ends_in(function, block, Opcode::Jump)) return false;
  const ir::Edge* inevitable = inevitable_edge(function, function[block]);
  if (inevitable == nullptr) return false;
  ir::Edge edge = *inevitable;
  reopen(function, block).jump(std::move(edge));
  return true;
}

class EdgeShortening {
 public:
  explicit EdgeShortening(ir::Function& function)
      : function_(function), entries_(count_entries(function)), uses_(count_uses(function)) {}

  // Later blocks go first, so that one step takes an edge past a whole chain.
  bool run() {
    IdVector<Block, bool> can_skip;
    for (const Block block : function_.blocks.ids()) can_skip.add(only_passes_on(block));
    bool changed = false;
    for (size_t index = function_.blocks.size(); index-- > 0;) {
      for (ir::Edge& edge : function_[Block(index)].successors) {
        if (can_skip[edge.target] && is_worth_skipping(edge.target)) {
          edge = continuation(edge);
          changed = true;
        }
      }
      changed |= settle_branch(function_, Block(index));
    }
    return changed;
  }

 private:
  // It holds nothing but a jump, and only that uses its parameters.
  bool only_passes_on(Block block) const {
    const ir::BasicBlock& body = function_[block];
    if (body.instructions.size() != 1 || !ends_in(function_, block, Opcode::Jump)) return false;
    const std::vector<Value>& arguments = body.successors[0].arguments;
    if (body.is_cold || body.parameters.size() > kMaxParameters) return false;
    return std::ranges::all_of(body.parameters, [&](Value parameter) {
      return uses_[parameter] == std::ranges::count(arguments, parameter);
    });
  }

  // Many edges must not each get a long list of arguments.
  bool is_worth_skipping(Block block) const {
    const ir::Edge& onward = function_[block].successors[0];
    const bool stays_short =
        onward.arguments.size() <= function_[block].parameters.size() + kMaxAddedArguments;
    return onward.target != block && (entries_[block] == 1 || stays_short);
  }

  ir::Edge continuation(const ir::Edge& edge) const {
    const std::vector<Value>& parameters = function_[edge.target].parameters;
    ir::Edge onward = function_[edge.target].successors[0];
    for (Value& argument : onward.arguments) {
      const size_t index = std::ranges::find(parameters, argument) - parameters.begin();
      if (index < parameters.size()) argument = edge.arguments[index];
    }
    return onward;
  }

  static constexpr size_t kMaxParameters = 32;
  static constexpr size_t kMaxAddedArguments = 8;

  ir::Function& function_;
  IdVector<Block, uint32_t> entries_;
  IdVector<Value, uint32_t> uses_;
};

bool join_blocks(ir::Function& function) {
  const IdVector<Block, uint32_t> entries = count_entries(function);
  ir::Replacements replacements;
  bool changed = false;
  for (ir::BasicBlock& block : function.blocks) {
    while (block.successors.size() == 1 && entries[block.successors[0].target] == 1) {
      ir::BasicBlock next = std::exchange(function[block.successors[0].target], {});
      for (size_t index = 0; index < next.parameters.size(); ++index) {
        replacements.replace(next.parameters[index], block.successors[0].arguments[index]);
      }
      block.instructions.pop_back();
      block.instructions.insert(block.instructions.end(), next.instructions.begin(),
                                next.instructions.end());
      block.successors = std::move(next.successors);
      block.is_cold |= next.is_cold && &block != &function[ir::kEntryBlock];
      changed = true;
    }
  }
  replacements.apply(function);
  return changed;
}

}  // namespace

bool simplify_control_flow(const ir::Module& module, ir::Function& function) {
  bool changed = false;
  for (const Block block : function.blocks.ids()) {
    changed |= settle_guards(function, block);
    changed |= end_at_fatal_call(module, function, block);
    changed |= settle_branch(function, block);
  }
  if (changed) ir::remove_unreachable_blocks(function);
  if (EdgeShortening(function).run()) {
    ir::remove_unreachable_blocks(function);
    changed = true;
  }
  return join_blocks(function) || changed;
}

}  // namespace codegen::opt
