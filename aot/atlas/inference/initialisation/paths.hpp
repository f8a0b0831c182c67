#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "aot/atlas/inference/uses.hpp"
#include "codegen/graph/dominator_tree.hpp"

namespace aot::atlas {

enum class Direction : uint8_t { Forwards, Backwards };
// What a statement means for the path that has come to it.
enum class Verdict : uint8_t { Undecided, Holds, Fails };
using Judge = std::function<Verdict(Position, const Statement&)>;

// Questions about the paths through one function.
class Paths {
 public:
  explicit Paths(const FunctionGraph& graph)
      : function(graph), control_flow(graph.control_flow()), dominators(control_flow) {}

  // Follows every path away from the statements at `starts`, and judges each statement on it.
  // True if no path fails before it holds or ends. The search is short, so that many can be
  // afforded, and the answer is no if it does not finish.
  bool none_fails(std::span<const Position> starts, Direction direction, const Judge& judge) const;
  bool none_fails(Position start, Direction direction, const Judge& judge) const {
    return none_fails(std::span(&start, 1), direction, judge);
  }

  bool strictly_dominates(BlockId above, BlockId below) const {
    return above != below && dominators.dominates(above, below);
  }
  Position end_of(BlockId block) const {
    return {block, static_cast<uint32_t>(function.blocks[block].statements.size() - 1)};
  }

  const FunctionGraph& function;
  const codegen::graph::Digraph control_flow;
  const codegen::graph::DominatorTree dominators;
};

}  // namespace aot::atlas
