// Where a header has several back edges, or is entered by anything but one jump, those edges are
// led through a new block.
#include "codegen/opt/loops/loop_nest.hpp"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "codegen/ir/builder.hpp"
#include "codegen/ir/edges.hpp"
#include "codegen/ir/uses.hpp"

namespace codegen::opt {

using ir::Block;
using ir::Value;

LoopNest::LoopNest(ir::Function& function)
    : function_(function), original_block_count_(function.blocks.size()), flow_(function) {
  canonicalize();
  if (function.blocks.size() != original_block_count_) flow_ = ControlFlow(function);
  homes_ = find_homes(function);
}

void LoopNest::canonicalize() {
  IdVector<Loop, std::vector<EdgeSite>> entries(forest().size());
  IdVector<Loop, std::vector<EdgeSite>> back_edges(forest().size());
  for (const Block block : forest().order()) {
    for (size_t index = 0; index < function_[block].successors.size(); ++index) {
      const ir::Edge& edge = function_[block].successors[index];
      if (!forest().is_header(edge.target)) continue;
      const Loop loop = forest().loop_of(edge.target);
      (forest().contains(loop, block) ? back_edges : entries)[loop].push_back({block, index, edge});
    }
  }

  for (const Loop loop : forest().loops()) {
    if (back_edges[loop].size() > 1) lead_through_new_block(back_edges[loop]);
    const Value entering = function_[entries[loop].front().from].terminator();
    if (entries[loop].size() > 1 || function_[entering].opcode != ir::Opcode::Jump) {
      lead_through_new_block(entries[loop]);
    }
  }
}

// A single edge keeps its arguments after the new block, which so hides no constant from the
// header.
void LoopNest::lead_through_new_block(const std::vector<EdgeSite>& sites) {
  const ir::Edge& first = sites.front().edge;
  const bool is_single = sites.size() == 1;
  const Block middle = is_single ? function_.add_block() : add_forwarder(function_, first.target);
  function_[middle].is_cold = function_[first.target].is_cold;
  if (is_single) ir::Builder(function_, middle).jump(first);
  for (const EdgeSite& site : sites) {
    ir::Edge& edge = function_[site.from].successors[site.successor];
    edge.target = middle;
    if (is_single) edge.arguments.clear();
    redirected_.push_back(site);
  }
}

void LoopNest::restore() {
  for (EdgeSite& site : redirected_) {
    function_[site.from].successors[site.successor] = std::move(site.edge);
  }
  function_.blocks.resize(original_block_count_);
}

Block LoopNest::latch(Loop loop) const {
  const auto predecessors = control_flow().predecessors(header(loop));
  return predecessors[predecessors[0] == preheader(loop) ? 1 : 0];
}

ir::Edge& LoopNest::back_edge(Loop loop) const {
  return *std::ranges::find(function_[latch(loop)].successors, header(loop), &ir::Edge::target);
}

bool LoopNest::is_exiting(Loop loop, Block block) const {
  return std::ranges::any_of(function_[block].successors,
                             [&](const ir::Edge& edge) { return leaves(loop, edge); });
}

bool LoopNest::has_invariant_operands(Loop loop, Value instruction) const {
  return std::ranges::all_of(function_[instruction].operands,
                             [&](Value operand) { return is_invariant(loop, operand); });
}

void LoopNest::note_hoisted(Loop loop, Value value) {
  homes_.resize(function_.values.size());
  homes_[value] = preheader(loop);
}

size_t count_instructions(const ir::Function& function, std::span<const Block> blocks) {
  size_t count = 0;
  for (const Block block : blocks) count += function[block].instructions.size();
  return count;
}

}  // namespace codegen::opt
