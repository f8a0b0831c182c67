#pragma once

#include <cstdint>
#include <vector>

#include "aot/atlas/module.hpp"

namespace aot::atlas {

// Which instructions of a function can run, and which block starts at each. The index after its
// last instruction counts too: it stands for the implied return. Blocks are numbered in code order.
class BlockMap {
 public:
  BlockMap(const Module& module, const FunctionDeclaration& function);

  bool contains(int64_t index) const { return start_ <= index && index <= end_; }
  bool is_reached(uint32_t index) const { return positions_[index - start_].is_reached; }
  bool starts_block(uint32_t index) const { return positions_[index - start_].starts_block; }
  uint32_t block_at(int64_t index) const { return positions_[index - start_].block; }

 private:
  struct Position {
    bool is_reached = false;
    bool starts_block = false;
    uint32_t block = 0;
  };

  void search(const Module& module);
  Position& at(uint32_t index) { return positions_[index - start_]; }

  uint32_t start_;
  uint32_t end_;
  std::vector<Position> positions_;
};

}  // namespace aot::atlas
