// Fields never overlap: two accesses are to the same field, or else to different bytes.
#include "codegen/opt/memory/object_shape.hpp"

#include <cstdint>

#include "codegen/opt/analysis/aliasing.hpp"
#include "codegen/opt/memory/known_content.hpp"

namespace codegen::opt {
namespace {

ir::MemoryAddress address_of(const ObjectShape::Field& field, ir::Value object) {
  return {.base = object, .offset = field.offset, .region = field.region, .width = field.width};
}

}  // namespace

bool ObjectShape::add_allocation(const ir::Function& function, const ir::Instruction& allocation) {
  if (!is_small_allocation(function, allocation)) return false;
  const int64_t allocated = function[allocation.operands[0]].immediate;
  if (size == 0) {
    size = allocated;
    header = allocation.immediate;
  }
  return size == allocated && header == allocation.immediate;
}

bool ObjectShape::add_field(const ir::Function& function, const ir::Instruction& access) {
  const Cell cell(function, access);
  const ir::Type type = accessed_type(function, access);
  if (!cell.lies_within(kHeaderSize, size) || ir::is_vector(type)) return false;
  for (const Field& field : fields) {
    if (field.offset < cell.offset + cell.size && cell.offset < field.offset + field.size) {
      return field.offset == cell.offset && field.size == cell.size &&
             field.region == cell.region && can_reinterpret(field.type, type);
    }
  }
  fields.push_back({cell.offset, cell.size, type, access.width, cell.region});
  return true;
}

std::vector<ir::Type> ObjectShape::field_types() const {
  std::vector<ir::Type> types;
  types.reserve(fields.size());
  for (const Field& field : fields) types.push_back(field.type);
  return types;
}

std::vector<ir::Value> ObjectShape::load_fields(ir::Builder& builder, ir::Value object) const {
  std::vector<ir::Value> contents;
  contents.reserve(fields.size());
  for (const Field& field : fields) {
    contents.push_back(builder.load(field.type, address_of(field, object)));
  }
  return contents;
}

ir::Value ObjectShape::build(ir::Builder& builder, std::span<const ir::Value> contents) const {
  const ir::Value object = builder.allocate(builder.integer(size), header);
  for (size_t i = 0; i < fields.size(); ++i) {
    builder.store(address_of(fields[i], object), contents[i], ir::Opcode::Initialize);
  }
  return object;
}

}  // namespace codegen::opt
