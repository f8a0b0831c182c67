#pragma once

#include <bitset>
#include <cstdint>
#include <vector>

#include "aot/atlas/inference/flow.hpp"

namespace aot::atlas {

// Which shapes of cell a statement may read or write, by itself or in the functions that it calls.
class CellAccesses {
 public:
  CellAccesses(const ValueGraph& graph, const Flow& flow);

  bool may_read(const Statement& statement, ShapeId cell) const {
    return summary_of(statement).reads[bits_[cell]];
  }
  bool may_write(const Statement& statement, ShapeId cell) const {
    return summary_of(statement).writes[bits_[cell]];
  }

  // Of the one cell that the statement loads, stores or takes the address of. None if it does not.
  ShapeId shape_accessed_by(const Statement& statement) const;

 private:
  // In a program with more shapes of cell than this, they share bits.
  static constexpr size_t kBitCount = 256;

  struct Summary {
    std::bitset<kBitCount> reads;
    std::bitset<kBitCount> writes;

    void operator|=(const Summary& other) {
      reads |= other.reads;
      writes |= other.writes;
    }
  };

  void summarise_functions(const ValueGraph& graph);
  Summary summary_of(const Statement& statement) const;
  bool may_read_any_cell(const Statement& statement) const;

  const Flow& flow_;
  IdVector<ShapeId, uint16_t> bits_;  // The place of each shape of cell in a summary.
  std::vector<Summary> functions_;
};

}  // namespace aot::atlas
