#include "aot/atlas/translation/cells.hpp"

#include <vector>

namespace aot::atlas {
namespace {

using ir::Type;
using ir::Value;

struct CellPart {
  Type type;
  ir::MemoryAddress address;
};

// In the order of Representation::types.
std::vector<CellPart> parts_of(const CellLayout& layout, const CellAddress& cell) {
  std::vector<CellPart> parts;
  const auto add = [&](Type type, uint32_t offset, ir::Region region, ir::Width width) {
    if (!region) return;
    parts.push_back({type,
                     {cell.owner, cell.index, cell.offset + offset, region,
                      type == Type::Int ? width : ir::Width::Full}});
  };
  add(Type::Ref, 0, layout.object_region, ir::Width::Full);
  add(layout.representation.bits_type, layout.format.bits_offset(), layout.bits_region,
      width_of(layout.format));
  add(Type::Int, layout.format.kind_offset(), layout.tag_region, ir::Width::U8);
  return parts;
}

}  // namespace

Operand load_cell(Emitter& out, const CellAddress& cell) {
  const CellLayout& layout = out.heap().cell(cell.shape);
  std::vector<Value> loaded;
  for (const auto& [type, address] : parts_of(layout, cell)) {
    loaded.push_back(out.load(type, address));
  }
  return out.from_parts(loaded, layout.representation);
}

void store_cell(Emitter& out, const CellAddress& cell, const Operand& value, ir::Opcode opcode) {
  const CellLayout& layout = out.heap().cell(cell.shape);
  const std::vector<Value> stored = out.parts(value, layout.representation);
  const std::vector<CellPart> parts = parts_of(layout, cell);
  for (size_t i = 0; i < parts.size(); ++i) out.store(parts[i].address, stored[i], opcode);
}

Operand reference_to_cell(Emitter& out, const CellAddress& cell) {
  return out.reference(cell.owner, cell.index ? out.binary(ir::Opcode::Add, cell.index, cell.offset)
                                              : out.integer(cell.offset));
}

}  // namespace aot::atlas
