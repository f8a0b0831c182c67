#include "aot/atlas/translation/references.hpp"

#include "aot/atlas/translation/cells.hpp"
#include "aot/atlas/translation/checks.hpp"

namespace aot::atlas {
namespace {

using ir::Condition;
using ir::Opcode;
using ir::Type;
using ir::Value;

// Longer chains of references are left to the runtime.
constexpr int kInlineChainLength = 2;

CellAddress target_of(Emitter& out, ValueId value, const Operand& reference) {
  return {out.flow().shape_of(value, Kind::Reference), reference.object, reference.bits};
}

// The optimiser may move a load above any check that does not depend on the load's base (see
// ir::RegionInfo), and only the bits tell a container from a reference into some other object. So
// the container is made to depend on them, by a call that no pass can see through.
Operand without_reference(Emitter& out, Operand operand) {
  if (operand.kinds.has_any(kContainerKinds)) {
    operand.object = out.call_runtime(rt::kUnlessReference, {operand.object, operand.bits});
  }
  return operand;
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
  const ir::Block if_reference = out.add_block();
  const ir::Block otherwise = out.add_block();
  out.branch(is_reference, {if_reference}, {otherwise});
  out.move_to(otherwise);
  join.arrive(without_reference(out, operand));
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

Operand new_cell(Emitter& out, ValueId reference, std::span<const Operand> initial_value) {
  const ShapeId shape = out.flow().shape_of(reference, Kind::Reference);
  const int64_t size = sizeof(runtime::Object) + out.heap().cell(shape).format.size();
  const Value owner = out.allocate(out.integer(size), out.heap().slot_header(shape));
  const CellAddress cell{shape, owner, {}, sizeof(runtime::Object)};
  if (!initial_value.empty()) store_cell(out, cell, initial_value[0], Opcode::Initialize);
  return reference_to_cell(out, cell);
}

Operand load_indirect(Emitter& out, const Statement& statement, const Operand& operand) {
  require_object(out, operand, runtime::Expected::Reference);
  if (!operand.kinds.contains(Kind::Reference)) {
    return out.object(operand.kinds & kContainerKinds, operand.object);
  }
  const CellAddress target = target_of(out, statement.inputs[0], operand);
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
      const CellAddress target = target_of(out, link, operand);
      operand = load_cell(out, target);
      link = out.flow()[target.shape].content;
    }
  }
  join.arrive(operand);
  return join.finish();
}

}  // namespace aot::atlas
