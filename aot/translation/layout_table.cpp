#include "aot/translation/layout_table.hpp"

#include <cstddef>
#include <stdexcept>

#include "codegen/ir/data_writer.hpp"

namespace aot::translation {

using codegen::ir::Data;
using codegen::ir::Linkage;
using runtime::Field;
using runtime::Layout;

LayoutTable::LayoutTable(codegen::ir::Module& module)
    : module_(module),
      rows_(module.data.add({.name = "atlas_layouts", .linkage = Linkage::Exported})),
      fields_(module.data.add({.name = "atlas_fields"})),
      object_offsets_(module.data.add({.name = "atlas_object_offsets"})),
      may_form_cycles_(module.data.add(
          {.name = "atlas_may_form_cycles", .bytes = {0}, .linkage = Linkage::Exported})) {}

template <typename T>
void LayoutTable::set(uint32_t row, size_t member_offset, const T& value) {
  put(module_.data[rows_], row * sizeof(Layout) + member_offset, value);
}

void LayoutTable::point_at_end(uint32_t row, size_t member_offset, codegen::ir::DataId target) {
  module_.data[rows_].pointers.push_back(
      {row * sizeof(Layout) + member_offset, target, std::ssize(module_.data[target].bytes)});
}

uint32_t LayoutTable::add_row(uint32_t size, bool may_be_in_cycle) {
  std::vector<uint8_t>& bytes = module_.data[rows_].bytes;
  const auto row = static_cast<uint32_t>(bytes.size() / sizeof(Layout));
  if (row == runtime::kMaxLayouts) throw std::length_error("too many layouts of objects");
  bytes.resize(bytes.size() + sizeof(Layout));
  set(row, offsetof(Layout, size), size);
  set(row, offsetof(Layout, may_be_in_cycle), may_be_in_cycle);
  if (may_be_in_cycle) put(module_.data[may_form_cycles_], 0, true);
  return row;
}

// Zero until it has a row. An array is described as one field, in a struct of no size.
uint64_t& LayoutTable::header_for(const std::vector<Field>& fields, uint32_t size,
                                  bool may_be_in_cycle) {
  Data key;
  append(key, size);
  append(key, may_be_in_cycle);
  for (const Field& field : fields) {
    append(key, field.offset);
    append(key, field.format);
  }
  return headers_[key.bytes];
}

uint64_t LayoutTable::array_header(runtime::CellFormat element, bool may_be_in_cycle) {
  uint64_t& header = header_for({{0, element}}, 0, may_be_in_cycle);
  if (header != 0) return header;
  const uint32_t row = add_row(element.size(), may_be_in_cycle);
  set(row, offsetof(Layout, element), element);
  return header = make_header(runtime::ObjectKind::Array, row);
}

uint64_t LayoutTable::struct_header(const std::vector<Field>& fields, uint32_t size,
                                    bool may_be_in_cycle) {
  uint64_t& header = header_for(fields, size, may_be_in_cycle);
  if (header != 0) return header;
  const uint32_t row = add_row(size, may_be_in_cycle);
  point_at_end(row, offsetof(Layout, fields), fields_);
  point_at_end(row, offsetof(Layout, object_offsets), object_offsets_);
  Data& all_fields = module_.data[fields_];
  Data& all_offsets = module_.data[object_offsets_];
  uint32_t object_count = 0;
  for (const Field& field : fields) {
    const size_t start = all_fields.bytes.size();
    all_fields.bytes.resize(start + sizeof(Field));
    put(all_fields, start + offsetof(Field, offset), field.offset);
    put(all_fields, start + offsetof(Field, format), field.format);
    if (!field.format.has_object) continue;
    append(all_offsets, field.offset);
    ++object_count;
  }
  set(row, offsetof(Layout, field_count), static_cast<uint32_t>(fields.size()));
  set(row, offsetof(Layout, object_count), object_count);
  return header = make_header(runtime::ObjectKind::Struct, row);
}

}  // namespace aot::translation
