// Where each part of each cell lies, and which alias region it is in.
#pragma once

#include <map>
#include <unordered_map>

#include "aot/atlas/translation/representation.hpp"
#include "aot/translation/layout_table.hpp"
#include "codegen/ir/module.hpp"

namespace aot::atlas {

// A part that is not stored has no region.
struct CellLayout {
  Representation representation;
  runtime::CellFormat format;
  ir::Region object_region;
  ir::Region bits_region;
  ir::Region tag_region;
};

struct StructLayout {
  std::map<uint32_t, uint32_t> field_offsets;
  uint32_t size = sizeof(runtime::Object);
  // Struct types that meet share their offsets, but each keeps its own number of fields.
  uint32_t common_field_count = UINT32_MAX;  // The least of them.
  std::map<uint32_t, uint64_t> headers;      // By number of fields.
};

struct TextRegions {
  ir::Region wide_pointer;
  ir::Region contents;
};

class HeapLayout {
 public:
  HeapLayout(const Inference& inference, ir::Module& module);

  const CellLayout& cell(ShapeId cell);
  const StructLayout& structure(ShapeId record) const { return structs_.at(record); }

  ir::Region header_region() const { return header_region_; }
  ir::Region length_region() const { return length_region_; }
  const TextRegions& text_regions(bool is_mutable) const {
    return is_mutable ? mutable_text_ : constant_text_;
  }

  uint64_t array_header(ShapeId element);
  uint64_t slot_header(ShapeId cell);
  uint64_t struct_header(ShapeId record, uint32_t field_count);

 private:
  void note_allocation(const Statement& statement);
  void note_struct(ValueId object, uint32_t field_count);
  void place_fields(ShapeId record, StructLayout& layout) const;
  runtime::CellFormat format_of(ShapeId cell) const;

  const Inference& inference_;
  const Flow& flow_;
  ir::Module& module_;
  translation::LayoutTable table_;
  IdVector<ShapeId, bool> in_cycle_;
  ir::Region header_region_;
  ir::Region length_region_;
  TextRegions constant_text_;
  TextRegions mutable_text_;
  // Where cells of each shape lie. References can make both true.
  IdVector<ShapeId, bool> is_element_;
  IdVector<ShapeId, bool> is_field_or_slot_;
  std::unordered_map<ShapeId, CellLayout> cells_;
  std::map<ShapeId, StructLayout> structs_;
};

}  // namespace aot::atlas
