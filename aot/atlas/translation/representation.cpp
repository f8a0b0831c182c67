#include "aot/atlas/translation/representation.hpp"

#include <algorithm>

#include "aot/translation/widths.hpp"

namespace aot::atlas {
namespace {

// Those whose bits may be other than zero.
KindSet kinds_with_bits(KindSet kinds) {
  return kinds - kContainerKinds - Kind::Unit;
}

// The fewest bytes from which the bits of every one of these kinds can be widened again.
uint8_t stored_size(KindSet kinds) {
  unsigned width = 0;
  for (const Kind kind : kinds) {
    const unsigned own_width = kind == Kind::Reference ? 64 : bit_width(kind);
    const bool needs_sign_bit = kinds.has_any(kSignedTypes) && !is_signed(kind);
    width = std::max(width, needs_sign_bit ? 2 * own_width : own_width);
  }
  return std::min(width, 64U) / 8;
}

}  // namespace

ir::Type bits_type_of(Kind kind) {
  if (kind == Kind::Float32) return ir::Type::F32;
  return kind == Kind::Float64 ? ir::Type::F64 : ir::Type::Int;
}

ir::Width width_of(Kind integer_type) {
  return translation::width_of_size(bit_width(integer_type) / 8, is_signed(integer_type));
}

ir::Width width_of(const runtime::CellFormat& format) {
  return translation::width_of_size(format.bits_size, format.bits_signed);
}

Representation::Representation(const Inference& inference, ValueId value)
    : kinds(inference.flow().kinds(value)),
      has_object(kinds.has_any(kHeapKinds)),
      bits_type(ir::Type::Int),
      has_tag(inference.needs_tag(value)),
      implied_tag(Kind::Unit) {
  const KindSet with_bits = kinds_with_bits(kinds);
  if (with_bits.empty()) bits_type = ir::Type::Void;
  if (with_bits.size() == 1) bits_type = bits_type_of(with_bits.first());
  if (with_bits.has_any(kScalarKinds)) implied_tag = with_bits.first();
}

std::vector<ir::Type> Representation::types() const {
  std::vector<ir::Type> types;
  if (has_object) types.push_back(ir::Type::Ref);
  if (bits_type != ir::Type::Void) types.push_back(bits_type);
  if (has_tag) types.push_back(ir::Type::Int);
  return types;
}

runtime::CellFormat Representation::cell_format() const {
  const KindSet with_bits = kinds_with_bits(kinds);
  // References tell cells apart by their offsets, so even one that holds only unit takes a byte.
  const bool is_empty = !has_object && with_bits.empty();
  return {.has_object = has_object,
          .bits_size = stored_size(with_bits),
          .bits_signed = with_bits.has_any(kSignedTypes),
          .has_kind = has_tag || is_empty,
          .implied_kind = implied_tag};
}

}  // namespace aot::atlas
