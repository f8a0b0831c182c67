#include "aot/atlas/translation/heap_layout.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <numeric>
#include <utility>

#include "aot/atlas/builtins.hpp"
#include "aot/atlas/translation/object_cycles.hpp"

namespace aot::atlas {

HeapLayout::HeapLayout(const Inference& inference, ir::Module& module)
    : inference_(inference),
      flow_(inference.flow()),
      module_(module),
      table_(module),
      in_cycle_(find_shapes_in_cycles(flow_)),
      header_region_(module.regions.add({.is_immutable = true, .is_field = true})),
      length_region_(module.regions.add(
          {.is_immutable = true, .maximum = runtime::kMaxObjectSize, .is_field = true})),
      constant_text_{module.regions.add({.is_immutable = true, .is_field = true}),
                     module.regions.add({.is_immutable = true})},
      mutable_text_{module.regions.add({.is_field = true}), module.regions.add({})},
      is_element_(flow_.shape_count()),
      is_field_or_slot_(flow_.shape_count()) {
  inference.graph().for_each_statement(
      [&](const Statement& statement) { note_allocation(statement); });
  for (auto& [record, layout] : structs_) place_fields(record, layout);
}

void HeapLayout::note_allocation(const Statement& statement) {
  const ValueId result = statement.result;
  if (statement.performs(Operation::NewStruct)) {
    note_struct(result, *inference_.program().structs[statement.operand].field_count);
  } else if (statement.calls(Builtin::Now)) {
    note_struct(result, kTimeFieldCount);
  } else if (statement.action == Action::NewCell) {
    is_field_or_slot_[flow_.shape_of(result, Kind::Reference)] = true;
  } else if (result && flow_.kinds(result).contains(Kind::Array)) {
    is_element_[flow_.shape_of(result, Kind::Array)] = true;
  }
}

void HeapLayout::note_struct(ValueId object, uint32_t field_count) {
  const ShapeId record = flow_.shape_of(object, Kind::Struct);
  const auto [layout, is_new] = structs_.try_emplace(record);
  layout->second.common_field_count = std::min(layout->second.common_field_count, field_count);
  if (!is_new) return;
  for (const auto& [field, cell] : flow_[record].members) {
    is_field_or_slot_[flow_.find(cell)] = true;
  }
}

// Cells are packed, those with the largest alignment first.
void HeapLayout::place_fields(ShapeId record, StructLayout& layout) const {
  std::vector<std::pair<uint32_t, uint32_t>> sizes;
  for (const auto& [field, cell] : flow_[record].members) {
    sizes.emplace_back(field, format_of(cell).size());
  }
  const auto alignment = [](const auto& sized) { return std::gcd(sized.second, sizeof(uint64_t)); };
  std::ranges::stable_sort(sizes, std::greater(), alignment);
  for (const auto& [field, size] : sizes) {
    layout.field_offsets[field] = std::exchange(layout.size, layout.size + size);
  }
}

runtime::CellFormat HeapLayout::format_of(ShapeId cell) const {
  return Representation(inference_, flow_[cell].content).cell_format();
}

const CellLayout& HeapLayout::cell(ShapeId cell) {
  if (const auto known = cells_.find(cell); known != cells_.end()) return known->second;
  const Representation representation(inference_, flow_[cell].content);
  const runtime::CellFormat format = representation.cell_format();
  ir::RegionInfo info{.is_field = !is_element_[cell]};
  if (!is_field_or_slot_[cell]) {
    info.elements = {length_region_, offsetof(runtime::Array, length), sizeof(runtime::Array),
                     format.size()};
  }
  const auto region_if = [&](bool is_stored) {
    return is_stored ? module_.regions.add(info) : ir::Region();
  };
  const CellLayout layout{representation, format, region_if(format.has_object),
                          region_if(format.bits_size != 0), region_if(representation.has_tag)};
  if (layout.bits_region && representation.kinds.within({Kind::Unit, Kind::Bool})) {
    module_.regions[layout.bits_region].maximum = 1;
  }
  return cells_.emplace(cell, layout).first->second;
}

uint64_t HeapLayout::array_header(ShapeId element) {
  return table_.array_header(format_of(element), in_cycle_[element]);
}

uint64_t HeapLayout::slot_header(ShapeId cell) {
  const runtime::Field field{sizeof(runtime::Object), format_of(cell)};
  return table_.struct_header({field}, field.offset + field.format.size(), in_cycle_[cell]);
}

uint64_t HeapLayout::struct_header(ShapeId record, uint32_t field_count) {
  StructLayout& layout = structs_.at(record);
  const auto [header, is_new] = layout.headers.try_emplace(field_count);
  if (!is_new) return header->second;
  // A field that nothing accesses takes no room, and is always unit.
  std::vector<runtime::Field> fields(field_count);
  for (const auto& [field, offset] : layout.field_offsets) {
    if (field >= field_count) break;
    fields[field] = {offset, format_of(flow_.member(record, field))};
  }
  return header->second = table_.struct_header(fields, layout.size, in_cycle_[record]);
}

}  // namespace aot::atlas
