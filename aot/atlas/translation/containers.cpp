#include "aot/atlas/translation/containers.hpp"

#include <cstddef>

#include "aot/atlas/translation/cells.hpp"

namespace aot::atlas {
namespace {

using ir::Condition;
using ir::Opcode;
using ir::Type;
using ir::Value;

Operand access_cell(Emitter& out, Operation operation, const CellAddress& cell,
                    const Operand& last_input) {
  switch (operation) {
    case Operation::LoadElement:
    case Operation::LoadField: return load_cell(out, cell);
    case Operation::StoreElement:
    case Operation::StoreField: store_cell(out, cell, last_input); return out.unit();
    default: return reference_to_cell(out, cell);
  }
}

ir::MemoryAddress length_address(Emitter& out, Value container) {
  static_assert(offsetof(runtime::Array, length) == offsetof(runtime::String, length));
  return {.base = container,
          .offset = offsetof(runtime::Array, length),
          .region = out.heap().length_region()};
}

}  // namespace

Value length_of(Emitter& out, const Operand& container) {
  return out.load(Type::Int, length_address(out, container.object));
}

void check_index(Emitter& out, const Operand& index, const Operand& container) {
  const Value length = length_of(out, container);
  out.require(out.compare(Condition::Below, index.bits, length), rt::kTrapIndex,
              {index.bits, length});
}

Operand new_array(Emitter& out, ValueId array, const Operand& length) {
  const ShapeId element = out.flow().shape_of(array, Kind::Array);
  const int64_t stride = out.heap().cell(element).format.size();
  const int64_t max_length = (runtime::kMaxObjectSize - sizeof(runtime::Array)) / stride;
  out.require(out.compare(Condition::BelowOrEqual, length.bits, max_length), rt::kTrapArrayLength,
              {length.bits});
  const Value size =
      out.binary(Opcode::Add, out.binary(Opcode::Mul, length.bits, stride), sizeof(runtime::Array));
  const Value object = out.allocate(size, out.heap().array_header(element));
  out.store(length_address(out, object), length.bits, Opcode::Initialize);
  return out.object(Kind::Array, object);
}

Operand new_struct(Emitter& out, ValueId structure, uint32_t type) {
  const ShapeId record = out.flow().shape_of(structure, Kind::Struct);
  const uint32_t field_count = *out.context().inference.program().structs[type].field_count;
  return out.object(Kind::Struct, out.allocate(out.integer(out.heap().structure(record).size),
                                               out.heap().struct_header(record, field_count)));
}

Operand access_element(Emitter& out, const Statement& statement, std::span<const Operand> in) {
  const ShapeId shape = out.flow().shape_of(statement.inputs[kContainerInput], Kind::Array);
  const Value index =
      out.binary(Opcode::Mul, in[kIndexInput].bits, out.heap().cell(shape).format.size());
  const CellAddress cell{shape, in[kContainerInput].object, index, sizeof(runtime::Array)};
  return access_cell(out, statement.operation, cell, in.back());
}

Operand access_field(Emitter& out, const Statement& statement, std::span<const Operand> in) {
  const ShapeId record = out.flow().shape_of(statement.inputs[0], Kind::Struct);
  const StructLayout& layout = out.heap().structure(record);
  const uint32_t field = statement.operand;
  if (field >= layout.common_field_count) {
    out.call_runtime(rt::kCheckField, {in[0].object, out.integer(field)});
  }
  const CellAddress cell{
      out.flow().member(record, field), in[0].object, {}, layout.field_offsets.at(field)};
  return access_cell(out, statement.operation, cell, in.back());
}

}  // namespace aot::atlas
