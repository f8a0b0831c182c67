#pragma once

#include <optional>
#include <vector>

#include "aot/atlas/inference/value_graph.hpp"
#include "aot/atlas/kinds.hpp"

namespace aot::atlas {

// Reading a number at these types keeps all its bits.
inline constexpr KindSet kWordKinds{Kind::Int64, Kind::UInt64};

// A place in a function. The index past a block's last statement stands for its exits.
struct Position {
  BlockId block;
  uint32_t index = 0;

  // Only within a block is this the order of execution.
  bool operator<(const Position& other) const {
    return block == other.block ? index < other.index : block < other.block;
  }
};

struct Use {
  Position position;
  const Statement* statement;  // Null for an argument of an exit.
  uint32_t input;
};

// Where each value of a graph is defined and used.
class Uses {
 public:
  explicit Uses(const ValueGraph& graph);

  // Those in one block are adjacent and in order.
  const std::vector<Use>& of(ValueId value) const { return uses_[value]; }
  // Null for a parameter or a merge.
  const Statement* definition(ValueId value) const { return definitions_[value]; }

  // These look through the statements that only check an operand.
  std::vector<Use> of_object(ValueId object) const;
  ValueId object_source(ValueId checked) const;
  ValueId word_source(ValueId read) const;
  std::optional<uint64_t> constant_number(ValueId value) const;

 private:
  const Program& program_;
  IdVector<ValueId, std::vector<Use>> uses_;
  IdVector<ValueId, const Statement*> definitions_;
};

}  // namespace aot::atlas
