// The kinds of value, as listings and modules name them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "aot/atlas/kind_set.hpp"
#include "runtime-lib/abi.hpp"

namespace aot::atlas {

using runtime::is_float;
using runtime::is_number;

inline constexpr KindSet kSignedTypes{Kind::Int8, Kind::Int16, Kind::Int32, Kind::Int64};
inline constexpr KindSet kUnsignedTypes{Kind::UInt8, Kind::UInt16, Kind::UInt32, Kind::UInt64};
inline constexpr KindSet kIntegerTypes = kSignedTypes | kUnsignedTypes;
inline constexpr KindSet kFloatTypes{Kind::Float32, Kind::Float64};
inline constexpr KindSet kNumberTypes = kIntegerTypes | kFloatTypes;
inline constexpr KindSet kCastTargets =
    kNumberTypes | KindSet{Kind::Bool, Kind::Char, Kind::String};
// The fourteen types of the typed instructions.
inline constexpr KindSet kValueTypes = kCastTargets | KindSet{Kind::Unit};
inline constexpr KindSet kForeignParameterTypes = kCastTargets | KindSet{Kind::ExternPtr};
inline constexpr KindSet kForeignResultTypes = kForeignParameterTypes | KindSet{Kind::Unit};

inline constexpr KindSet kWholeKinds{Kind::Whole, Kind::NegativeWhole};
inline constexpr KindSet kOpaqueKinds{Kind::Function, Kind::ExternPtr};
inline constexpr KindSet kContainerKinds{Kind::String, Kind::Array, Kind::Struct};
inline constexpr KindSet kHeapKinds = kContainerKinds | Kind::Reference;
inline constexpr KindSet kScalarKinds = KindSet::all() - kHeapKinds;
// What an operation can read as a number.
inline constexpr KindSet kArithmeticKinds = kScalarKinds - kOpaqueKinds;

// Untyped whole numbers are neither integers nor floats.
constexpr bool is_signed(Kind kind) {
  return kSignedTypes.contains(kind);
}
constexpr bool is_unsigned(Kind kind) {
  return kUnsignedTypes.contains(kind);
}
constexpr bool is_integer(Kind kind) {
  return kIntegerTypes.contains(kind);
}
constexpr bool is_whole(Kind kind) {
  return kind == Kind::Whole || kind == Kind::NegativeWhole;
}
constexpr bool is_scalar(Kind kind) {
  return kind < Kind::String;
}

struct KindInfo {
  Kind kind;
  std::string_view name;
  uint8_t width;  // Of a scalar's value, in bits.
  uint8_t code;   // In `CAST_TO #n`, typed instructions and .abc files.
};

inline constexpr std::array<KindInfo, runtime::kKindCount> kKinds{{
    {Kind::Unit, "unit", 0, 0},
    {Kind::Int8, "int8", 8, 10},
    {Kind::Int16, "int16", 16, 11},
    {Kind::Int32, "int32", 32, 2},
    {Kind::Int64, "int64", 64, 1},
    {Kind::UInt8, "uint8", 8, 12},
    {Kind::UInt16, "uint16", 16, 13},
    {Kind::UInt32, "uint32", 32, 4},
    {Kind::UInt64, "uint64", 64, 3},
    {Kind::Float32, "float32", 32, 6},
    {Kind::Float64, "float64", 64, 5},
    {Kind::Bool, "bool", 8, 7},
    {Kind::Char, "char", 32, 9},
    {Kind::Whole, "whole number", 64, 14},
    {Kind::NegativeWhole, "negative whole number", 64, 15},
    {Kind::Function, "function", 64, 16},
    {Kind::ExternPtr, "extern_ptr", 64, 17},
    {Kind::String, "string", 0, 8},
    {Kind::Array, "array", 0, 18},
    {Kind::Struct, "struct", 0, 19},
    {Kind::Reference, "reference", 0, 20},
}};

constexpr std::string_view kind_name(Kind kind) {
  return kKinds[static_cast<size_t>(kind)].name;
}
constexpr unsigned bit_width(Kind kind) {
  return kKinds[static_cast<size_t>(kind)].width;
}
constexpr uint8_t kind_code(Kind kind) {
  return kKinds[static_cast<size_t>(kind)].code;
}

// Cuts bits to an integer type's width and extends them as runtime::Scalar holds them.
constexpr uint64_t wrap_to(Kind type, uint64_t bits) {
  const unsigned unused = 64 - bit_width(type);
  return is_signed(type) ? static_cast<uint64_t>(static_cast<int64_t>(bits << unused) >> unused)
                         : bits << unused >> unused;
}

// For messages: `an int8`, `a string`.
std::string describe(Kind kind);

std::optional<Kind> kind_with_code(int64_t code);
// In any letter case; `str` is a name of String too.
std::optional<Kind> kind_named(std::string_view name);

}  // namespace aot::atlas
