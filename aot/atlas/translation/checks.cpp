#include "aot/atlas/translation/checks.hpp"

namespace aot::atlas {
namespace {

using ir::Condition;
using runtime::Expected;
using runtime::ObjectKind;

struct ContainerInfo {
  Expected expected;
  ObjectKind object_kind;
};

ContainerInfo container_info(Kind kind) {
  if (kind == Kind::String) return {Expected::String, ObjectKind::String};
  if (kind == Kind::Array) return {Expected::Array, ObjectKind::Array};
  return {Expected::Struct, ObjectKind::Struct};
}

// What the trap is told of the operand is as little as it needs, since that must be kept alive.
void reject_object_unless(Emitter& out, ir::Value condition, const Operand& operand,
                          Expected expected) {
  const bool may_be_reference = operand.kinds.contains(Kind::Reference);
  out.require(condition, rt::kTrapOperand,
              {out.integer(static_cast<int64_t>(expected)), operand.object,
               may_be_reference ? operand.bits : out.integer(0), out.tag(Kind::Unit)});
}

void reject_scalar_unless(Emitter& out, ir::Value condition, const Operand& operand,
                          Expected expected) {
  const bool is_unit = (operand.kinds & kScalarKinds) == Kind::Unit;
  out.require(condition, rt::kTrapOperand,
              {out.integer(static_cast<int64_t>(expected)), out.zero(ir::Type::Ref),
               is_unit ? out.integer(0) : out.integer_bits(operand), operand.tag});
}

Operand expect_container(Emitter& out, const Operand& operand, Kind kind) {
  const auto [expected, object_kind] = container_info(kind);
  require_object(out, operand, expected);
  if (operand.kinds.has_any(kContainerKinds - kind)) {
    const ir::Value header = out.load(
        ir::Type::Int,
        {.base = operand.object, .region = out.heap().header_region(), .width = ir::Width::U8});
    const ir::Value actual = out.binary(ir::Opcode::And, header, runtime::kObjectKindMask);
    reject_object_unless(out,
                         out.compare(Condition::Equal, actual, static_cast<int64_t>(object_kind)),
                         operand, expected);
  }
  return out.object(operand.kinds & kind, operand.object);
}

Operand expect_reference(Emitter& out, const Operand& operand) {
  require_object(out, operand, Expected::Reference);
  const ir::Value offset = out.integer_bits(operand);
  if (operand.kinds.has_any(kContainerKinds)) {
    reject_object_unless(out, out.compare(Condition::NotEqual, offset, 0), operand,
                         Expected::Reference);
  }
  return out.reference(operand.object, offset);
}

}  // namespace

void require_object(Emitter& out, const Operand& operand, Expected expected) {
  if (!operand.kinds.has_any(kScalarKinds)) return;
  reject_scalar_unless(out, out.compare(Condition::NotEqual, operand.object, 0), operand, expected);
}

void require_scalar(Emitter& out, const Operand& operand, KindSet accepted, Expected expected) {
  if (operand.kinds.has_any(kHeapKinds)) {
    reject_object_unless(out, out.compare(Condition::Equal, operand.object, 0), operand, expected);
  }
  for (const Kind rejected : out.tags(operand) - accepted) {
    reject_scalar_unless(out, out.compare(Condition::NotEqual, operand.tag, out.tag(rejected)),
                         operand, expected);
  }
}

Operand expect_kind(Emitter& out, const Operand& operand, Kind kind) {
  if (kind == Kind::Reference) return expect_reference(out, operand);
  if (kind != Kind::Function) return expect_container(out, operand, kind);
  require_scalar(out, operand, Kind::Function, Expected::Function);
  return out.scalar(Kind::Function, out.integer_bits(operand));
}

}  // namespace aot::atlas
