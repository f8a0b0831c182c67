// Atlas77 values whose kind is known only at run time, and the cells that store them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "runtime-lib/abi.hpp"
#include "runtime-lib/core/bytes.hpp"
#include "runtime-lib/heap/object.hpp"

namespace runtime {

struct KindTraits {
  char name[11];
  uint8_t integer_width;  // In bits, or 0 if the kind is no integer.
  bool is_signed;
};

const KindTraits& traits_of(Kind kind);

constexpr Value scalar_value(uint64_t bits, Kind kind) {
  return {nullptr, bits, kind};
}

// The kind of any value, whatever its `kind` part holds.
inline Kind kind_of(const Value& value) {
  if (value.object == nullptr) return value.kind;
  if (value.bits != 0) return Kind::Reference;
  switch (kind_of(value.object)) {
    case ObjectKind::Array: return Kind::Array;
    case ObjectKind::Struct: return Kind::Struct;
    default: return Kind::String;
  }
}

// The result is borrowed.
inline Value load_cell(const char* cell, const CellFormat& format) {
  const char* bits = cell + format.bits_offset();
  const bool is_signed = format.bits_signed;
  Value value{format.has_object ? load<Object*>(cell) : nullptr, 0,
              format.has_kind ? load<Kind>(cell + format.kind_offset()) : format.implied_kind};
  switch (format.bits_size) {
    case 1: value.bits = is_signed ? int64_t{load<int8_t>(bits)} : load<uint8_t>(bits); break;
    case 2: value.bits = is_signed ? int64_t{load<int16_t>(bits)} : load<uint16_t>(bits); break;
    case 4: value.bits = is_signed ? int64_t{load<int32_t>(bits)} : load<uint32_t>(bits); break;
    case 8: value.bits = load<uint64_t>(bits); break;
    default: break;
  }
  return value;
}

// Gives a scalar to a cell that holds unit.
inline void initialize_cell(char* cell, const CellFormat& format, Scalar scalar) {
  char* bits = cell + format.bits_offset();
  switch (format.bits_size) {
    case 1: store(bits, static_cast<uint8_t>(scalar.bits)); break;
    case 2: store(bits, static_cast<uint16_t>(scalar.bits)); break;
    case 4: store(bits, static_cast<uint32_t>(scalar.bits)); break;
    case 8: store(bits, scalar.bits); break;
    default: break;
  }
  if (format.has_kind) store(cell + format.kind_offset(), scalar.kind);
}

// The first value in a chain that is not a reference. Nothing if the chain has no end.
std::optional<Value> follow_references(Value value);

}  // namespace runtime
