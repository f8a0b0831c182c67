#include "aot/atlas/translation/cells.hpp"

#include <cstddef>

#include "aot/atlas/translation/checks.hpp"

namespace aot::atlas {
namespace {

using ir::Condition;
using ir::Opcode;
using ir::Type;
using ir::Value;

// Longer chains of references are left to the runtime.
constexpr int kInlineChainLength = 2;

struct Cell {
  ShapeId shape;
  Value owner;
  Value index;
  int64_t offset = 0;
};

struct CellPart {
  Type type;
  ir::MemoryAddress address;
};

// In the order of Representation::types.
std::vector<CellPart> parts_of(const CellLayout& layout, const Cell& cell) {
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

Operand load_cell(Emitter& out, const Cell& cell) {
  const CellLayout& layout = out.heap().cell(cell.shape);
  std::vector<Value> loaded;
  for (const auto& [type, address] : parts_of(layout, cell))
    loaded.push_back(out.load(type, address));
  return out.from_parts(loaded, layout.representation);
}

void store_cell(Emitter& out, const Cell& cell, const Operand& value,
                Opcode opcode = Opcode::Store) {
  const CellLayout& layout = out.heap().cell(cell.shape);
  const std::vector<Value> stored = out.parts(value, layout.representation);
  const std::vector<CellPart> parts = parts_of(layout, cell);
  for (size_t i = 0; i < parts.size(); ++i) out.store(parts[i].address, stored[i], opcode);
}

Operand access_cell(Emitter& out, Operation operation, const Cell& cell,
                    const Operand& last_input) {
  if (operation == Operation::LoadElement || operation == Operation::LoadField) {
    return load_cell(out, cell);
  }
  if (operation == Operation::StoreElement || operation == Operation::StoreField) {
    store_cell(out, cell, last_input);
    return out.unit();
  }
  return out.reference(cell.owner, cell.index ? out.binary(Opcode::Add, cell.index, cell.offset)
                                              : out.integer(cell.offset));
}

Cell target_of(Emitter& out, ValueId value, const Operand& reference) {
  return {out.flow().shape_of(value, Kind::Reference), reference.object, reference.bits};
}

ir::MemoryAddress length_address(Emitter& out, Value container) {
  static_assert(offsetof(runtime::Array, length) == offsetof(runtime::String, length));
  return {.base = container,
          .offset = offsetof(runtime::Array, length),
          .region = out.heap().length_region()};
}

// Sends an operand that is not a reference to the join, and goes on with one that is.
void keep_only_reference(Emitter& out, const Operand& operand, Join& join) {
  if (operand.kinds == Kind::Reference) return;
  // A scalar has no object, and a string, array or struct no bits.
  Value is_reference = out.compare(Condition::NotEqual, operand.bits, 0);
  if (operand.kinds.has_any(kScalarKinds - Kind::Unit)) {
    is_reference =
        out.binary(Opcode::And, is_reference, out.compare(Condition::NotEqual, operand.object, 0));
  }
  const ir::Block if_reference = out.function().add_block();
  const ir::Block otherwise = out.function().add_block();
  out.branch(is_reference, {if_reference}, {otherwise});
  out.move_to(otherwise);
  join.arrive(operand);
  out.move_to(if_reference);
}

Operand follow_in_runtime(Emitter& out, const Operand& reference, KindSet kinds) {
  Operand end = out.object(kinds, out.zero(Type::Ref));
  if (kinds.has_any(kHeapKinds)) {
    end.object = out.call_runtime(rt::kReferentObject, {reference.object, reference.bits});
  }
  if (!end.kinds.within(kHeapKinds) || kinds.empty()) {
    const auto scalar = out.call_function(out.context().runtime_function(rt::kReferentScalar),
                                          {reference.object, reference.bits});
    end.bits = scalar[0];
    // The kind comes back in a register whose upper bytes are undefined.
    end.tag = out.extend(scalar[1], ir::Width::U8);
  }
  return end;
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

Operand new_cell(Emitter& out, ValueId reference, std::span<const Operand> initial_value) {
  const ShapeId shape = out.flow().shape_of(reference, Kind::Reference);
  constexpr int64_t kOffset = sizeof(runtime::Object);
  const Value owner = out.allocate(out.integer(kOffset + out.heap().cell(shape).format.size()),
                                   out.heap().slot_header(shape));
  if (!initial_value.empty()) {
    store_cell(out, {shape, owner, {}, kOffset}, initial_value[0], Opcode::Initialize);
  }
  return out.reference(owner, out.integer(kOffset));
}

Operand access_element(Emitter& out, const Statement& statement, std::span<const Operand> in) {
  const ShapeId shape = out.flow().shape_of(statement.inputs[1], Kind::Array);
  const Value index = out.binary(Opcode::Mul, in[0].bits, out.heap().cell(shape).format.size());
  return access_cell(out, statement.operation, {shape, in[1].object, index, sizeof(runtime::Array)},
                     in.back());
}

Operand access_field(Emitter& out, const Statement& statement, std::span<const Operand> in) {
  const ShapeId record = out.flow().shape_of(statement.inputs[0], Kind::Struct);
  const StructLayout& layout = out.heap().structure(record);
  const uint32_t field = statement.operand;
  if (field >= layout.common_field_count) {
    out.call_runtime(rt::kCheckField, {in[0].object, out.integer(field)});
  }
  const Cell cell{
      out.flow().member(record, field), in[0].object, {}, layout.field_offsets.at(field)};
  return access_cell(out, statement.operation, cell, in.back());
}

Operand load_indirect(Emitter& out, const Statement& statement, const Operand& operand) {
  require_object(out, operand, runtime::Expected::Reference);
  if (!operand.kinds.contains(Kind::Reference)) {
    return out.object(operand.kinds & kContainerKinds, operand.object);
  }
  const Cell target = target_of(out, statement.inputs[0], operand);
  if (!operand.kinds.has_any(kContainerKinds)) return load_cell(out, target);

  Join join(out, statement.result);
  keep_only_reference(out, {operand.kinds & kHeapKinds, operand.object, operand.bits, operand.tag},
                      join);
  join.arrive(load_cell(out, target));
  return join.finish();
}

void store_indirect(Emitter& out, const Statement& statement, std::span<const Operand> in) {
  store_cell(out, target_of(out, statement.inputs[0], in[0]), in[1]);
}

Operand follow_references(Emitter& out, const Statement& statement, Operand operand) {
  if (!operand.kinds.contains(Kind::Reference)) return operand;
  Join join(out, statement.result);
  ValueId link = statement.inputs[0];
  for (int length = 0; operand.kinds.contains(Kind::Reference); ++length) {
    keep_only_reference(out, operand, join);
    if (length == kInlineChainLength) {
      operand = follow_in_runtime(out, operand, out.flow().kinds(statement.result));
    } else {
      const Cell target = target_of(out, link, operand);
      operand = load_cell(out, target);
      link = out.flow()[target.shape].content;
    }
  }
  join.arrive(operand);
  return join.finish();
}

}  // namespace aot::atlas
