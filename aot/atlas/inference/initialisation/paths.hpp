#pragma once

#include <functional>

#include "aot/atlas/inference/uses.hpp"
#include "codegen/graph/dominator_tree.hpp"

namespace aot::atlas {

enum class Direction : uint8_t { Forwards, Backwards };
// What a statement means for the path that has come to it.
enum class Verdict : uint8_t { Undecided, Holds, Fails };

// Questions about the paths through one function.
class Paths {
 public:
  explicit Paths(const FunctionGraph& graph)
      : function(graph), control_flow(graph.control_flow()), dominators(control_flow) {}

  // Whether no path away from the statement at `start` fails before it holds or ends. The search is
  // short, so that many can be afforded, and the answer is no if it does not finish.
  bool none_fails(Position start, Direction direction,
                  const std::function<Verdict(Position, const Statement&)>& judge) const;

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
