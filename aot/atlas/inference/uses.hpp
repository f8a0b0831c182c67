#pragma once

#include <compare>
#include <vector>

#include "aot/atlas/inference/value_graph.hpp"

namespace aot::atlas {

// A place in a function. The index past a block's last statement stands for its exits.
struct Position {
  BlockId block;
  uint32_t index = 0;

  // Only within a block is this the order of execution.
  // NOLINTNEXTLINE(modernize-use-nullptr): the implied `!= 0` compares no pointer.
  std::strong_ordering operator<=>(const Position&) const = default;
};

struct Use {
  Position position;
  const Statement* statement;  // Null for an argument of an exit.
  uint32_t input;              // Which of its inputs or arguments the value is.
};

// Where each value of a graph is defined and used. A Bind is no use.
class Uses {
 public:
  explicit Uses(const ValueGraph& graph);

  // Those in one block are adjacent and in order.
  const std::vector<Use>& of(ValueId value) const { return uses_[value]; }
  // Null for a parameter or a merge.
  const Statement* definition(ValueId value) const { return definitions_[value]; }
  // Looks through the statements that only check that it is an object. Sorted by position, and
  // then by input.
  std::vector<Use> of_object(ValueId object) const;

 private:
  IdVector<ValueId, std::vector<Use>> uses_;
  IdVector<ValueId, const Statement*> definitions_;
};

}  // namespace aot::atlas
