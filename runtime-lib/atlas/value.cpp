#include "runtime-lib/atlas/value.hpp"

#include <cstddef>
#include <iterator>

#include "runtime-lib/core/trap.hpp"

namespace runtime {
namespace {

// By Kind.
constexpr KindTraits kKindTraits[] = {
    {"unit", 0, false},       {"int8", 8, true},     {"int16", 16, true},   {"int32", 32, true},
    {"int64", 64, true},      {"uint8", 8, false},   {"uint16", 16, false}, {"uint32", 32, false},
    {"uint64", 64, false},    {"float32", 0, false}, {"float64", 0, false}, {"bool", 0, false},
    {"char", 0, false},       {"number", 64, false}, {"number", 64, true},  {"function", 0, false},
    {"extern_ptr", 0, false}, {"string", 0, false},  {"array", 0, false},   {"struct", 0, false},
    {"reference", 0, false},
};
static_assert(std::size(kKindTraits) == kKindCount);

const CellFormat& format_at(Object* owner, uint64_t offset) {
  const Layout& layout = layout_of(owner->header);
  if (kind_of(owner) == ObjectKind::Array) return layout.element;
  const Field* field = layout.fields;
  while (field->offset != offset) ++field;
  return field->format;
}

Value referent(Object* owner, uint64_t offset) {
  const std::optional<Value> value = follow_references({owner, offset, Kind::Reference});
  if (!value) trap(Trap::TypeMismatch, "a chain of references has no end");
  return *value;
}

}  // namespace

const KindTraits& traits_of(Kind kind) {
  return kKindTraits[static_cast<size_t>(kind)];
}

// Brent's algorithm: a loop returns to a landmark that moves on at each power of two.
std::optional<Value> follow_references(Value value) {
  const char* landmark = nullptr;
  for (uint64_t steps = 1; kind_of(value) == Kind::Reference; ++steps) {
    const char* cell = as<char>(value.object) + value.bits;
    if (cell == landmark) return std::nullopt;
    if ((steps & (steps - 1)) == 0) landmark = cell;
    value = load_cell(cell, format_at(value.object, value.bits));
  }
  return value;
}

Object* atlas_referent_object(Object* owner, uint64_t offset) {
  Object* object = referent(owner, offset).object;
  if (object != nullptr) retain(object);
  return object;
}

Object* atlas_unless_reference(Object* object_or_null, uint64_t bits) {
  if (object_or_null == nullptr || bits != 0) return nullptr;
  retain(object_or_null);
  return object_or_null;
}

Scalar atlas_referent_scalar(Object* owner, uint64_t offset) {
  const Value value = referent(owner, offset);
  return {value.bits, value.kind};
}

}  // namespace runtime
