#pragma once

#include <map>
#include <optional>

#include "aot/atlas/inference/uses.hpp"
#include "codegen/graph/dominator_tree.hpp"

namespace aot::atlas {

bool reads_only_length(const Use& array_use);
bool stores_element(const Use& array_use);

// Recognises, in one function,
//   a = new [T; n];  i = 0;  while i < n { ... a[i] = x; ... i = i + 1; }
// where the test may also be i < len(a), or i <= m if n is m + 1, and no element is read until the
// loop has run out.
class FillLoops {
 public:
  FillLoops(const FunctionGraph& function, const Uses& uses) : function_(function), uses_(uses) {}

  bool fill(const Statement& allocation, BlockId allocated_in);

 private:
  struct Structure {
    explicit Structure(const FunctionGraph& function);

    codegen::graph::Digraph control_flow;
    codegen::graph::DominatorTree dominators;
    std::map<ValueId, Position> merges;
  };

  std::optional<BlockId> exit_of_filling_loop(const Statement& allocation, BlockId allocated_in,
                                              const Use& store) const;
  bool tests_against_length(BlockId header, ValueId counter, const Statement& allocation) const;
  bool is_successor_of(ValueId next, ValueId counter) const;

  const FunctionGraph& function_;
  const Uses& uses_;
  std::optional<Structure> structure_;  // Worked out when first needed.
};

}  // namespace aot::atlas
