// Loads and stores of one cell: an element, a field, or a slot that lives in memory.
#pragma once

#include "aot/atlas/translation/emitter.hpp"

namespace aot::atlas {

// It lies `index + offset` bytes into its owner. The index may be absent.
struct CellAddress {
  ShapeId shape;
  ir::Value owner;
  ir::Value index;
  int64_t offset = 0;
};

Operand load_cell(Emitter& out, const CellAddress& cell);
void store_cell(Emitter& out, const CellAddress& cell, const Operand& value,
                ir::Opcode opcode = ir::Opcode::Store);
Operand reference_to_cell(Emitter& out, const CellAddress& cell);

}  // namespace aot::atlas
