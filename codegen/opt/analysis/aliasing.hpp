// Whether two memory accesses may touch the same bytes.
#pragma once

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// The first word of an object, which only Allocate and the counts write.
inline constexpr int64_t kHeaderSize = 8;

// The bytes that a Load, Store or Initialize touches. Constants in the index are moved to the
// offset, so that equal addresses are more often equal cells.
struct Cell {
  Cell(const ir::Function& function, const ir::Instruction& access);

  ir::Region region;
  ir::Value base;
  ir::Value index;  // None for zero.
  int64_t offset;
  uint32_t size;

  bool operator==(const Cell&) const = default;
  bool operator<(const Cell& other) const;
  // Whether it has no index, and is among the bytes from `start` up to `end`.
  bool lies_within(int64_t start, int64_t end) const {
    return !index && offset >= start && offset <= end - size;
  }
};

inline bool is_store(ir::Opcode opcode) {
  return opcode == ir::Opcode::Store || opcode == ir::Opcode::Initialize;
}
inline bool is_access(ir::Opcode opcode) {
  return opcode == ir::Opcode::Load || is_store(opcode);
}
// The type that an access loads or stores.
ir::Type accessed_type(const ir::Function& function, const ir::Instruction& access);

// These take a Value that both accesses name to be the same in both. So they also compare different
// iterations of a loop, provided that one of the cells is invariant in it.
bool may_alias(const ir::Function& function, const Cell& first, const Cell& second);
bool may_overwrite(const ModuleEffects& effects, const ir::Function& function,
                   ir::Value instruction, const Cell& cell);
bool may_read(const ModuleEffects& effects, const ir::Function& function, ir::Value instruction,
              const Cell& cell);

}  // namespace codegen::opt

template <>
struct std::hash<codegen::opt::Cell> {
  size_t operator()(const codegen::opt::Cell& cell) const;
};
