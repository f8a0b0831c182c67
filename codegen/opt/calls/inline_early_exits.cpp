// In a tree of calls, most are leaves. For each recursive function this cuts out a prelude: its
// first few blocks, as far as they can be run twice, with every other way on replaced by a call of
// the whole function. If the prelude can return by itself, it is inlined into the calls within the
// recursion.
#include <algorithm>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "codegen/ir/call_graph.hpp"
#include "codegen/ir/edges.hpp"
#include "codegen/opt/calls/call_passes.hpp"
#include "codegen/opt/calls/splice.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;

// A block that returns is not run again, so it may have effects.
bool fits_prelude(const ir::Function& function, Block block) {
  const bool returns = ends_in(function, block, Opcode::Return);
  return std::ranges::all_of(function[block].instructions, [&](ir::Value value) {
    const Opcode opcode = function[value].opcode;
    if (returns) return opcode != Opcode::Call;
    return has_trait(opcode, ir::kPure) || has_trait(opcode, ir::kTerminator) ||
           opcode == Opcode::Load || opcode == Opcode::Guard;
  });
}

// The blocks on short paths from the entry to a return.
IdVector<Block, bool> find_prelude_blocks(const ir::Function& function) {
  constexpr size_t kMaxPathSize = 14;
  constexpr size_t kMaxSize = 28;
  IdVector<Block, size_t> distances(function.blocks.size(), kMaxPathSize);
  distances[ir::kEntryBlock] = 0;
  std::vector<Block> near;
  size_t total = 0;
  for (const Block block : function.blocks.ids()) {
    const size_t size = code_size(function, function[block]);
    const size_t distance = distances[block] + size;
    if (distance >= kMaxPathSize || total + size > kMaxSize || !fits_prelude(function, block)) {
      continue;
    }
    near.push_back(block);
    total += size;
    for (const ir::Edge& edge : function[block].successors) {
      distances[edge.target] = std::min(distances[edge.target], distance);
    }
  }

  IdVector<Block, bool> leads_to_return(function.blocks.size());
  std::ranges::reverse(near);
  for (const Block block : near) {
    leads_to_return[block] =
        ends_in(function, block, Opcode::Return) ||
        std::ranges::any_of(function[block].successors, [&](const ir::Edge& edge) -> bool {
          return leads_to_return[edge.target];
        });
  }
  return leads_to_return;
}

std::optional<ir::Function> cut_prelude(const ir::Function& function, ir::FunctionId id) {
  const IdVector<Block, bool> is_kept = find_prelude_blocks(function);
  if (!is_kept[ir::kEntryBlock]) return std::nullopt;

  ir::Function prelude = function;
  ir::Builder whole(prelude, prelude.add_block());
  whole.return_values(
      whole.call(id, function.signature.results, function[ir::kEntryBlock].parameters));
  for (const Block block : function.blocks.ids()) {
    for (ir::Edge& edge : prelude[block].successors) {
      if (!is_kept[edge.target] || !(block < edge.target)) edge = {whole.block()};
    }
  }
  ir::remove_unreachable_blocks(prelude);
  return prelude;
}

}  // namespace

bool inline_early_exits(ir::Module& module) {
  const ir::CallGraph calls(module);
  std::map<ir::FunctionId, ir::Function> preludes;
  for (const ir::FunctionId id : module.functions.ids()) {
    if (!calls.is_recursive(id)) continue;
    if (auto prelude = cut_prelude(module.functions[id], id)) {
      preludes.emplace(id, std::move(*prelude));
    }
  }

  bool changed = false;
  for (const ir::FunctionId id : module.functions.ids()) {
    if (!calls.is_recursive(id)) continue;
    constexpr int kMaxCallsPerFunction = 16;
    int inlined = 0;
    ir::Function& caller = module.functions[id];
    changed |= splice_bodies(module, caller, [&](ir::Value call) -> const ir::Function* {
      const auto found = preludes.find(caller[call].callee());
      const bool is_wanted = found != preludes.end() &&
                             calls.component(found->first) == calls.component(id) &&
                             inlined++ < kMaxCallsPerFunction;
      return is_wanted ? &found->second : nullptr;
    });
  }
  return changed;
}

}  // namespace codegen::opt
