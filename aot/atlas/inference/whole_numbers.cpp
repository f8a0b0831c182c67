// A constant prefers a float kind if it meets floats, and otherwise an integer kind that it meets
// and fits. It stays a whole number if it is read in ways that no one kind would satisfy.
#include "aot/atlas/inference/whole_numbers.hpp"

#include <bit>
#include <limits>
#include <optional>

#include "aot/atlas/inference/observations.hpp"
#include "aot/atlas/kinds.hpp"

namespace aot::atlas {
namespace {

constexpr uint8_t kAsFloat = kAsFloat32 | kAsFloat64;

bool is_negative(const Constant& whole) {
  return whole.kind == Kind::NegativeWhole;
}

bool fits_integer(const Constant& whole, Kind kind) {
  const unsigned value_bits = bit_width(kind) - (is_signed(kind) ? 1 : 0);
  if (is_negative(whole)) return is_signed(kind) && std::bit_width(~whole.bits) <= value_bits;
  return std::bit_width(whole.bits) <= value_bits;
}

// Up to here a float holds every whole number, and prints all its digits.
bool is_exact_as(const Constant& whole, Kind kind) {
  const int digits = kind == Kind::Float32 ? std::numeric_limits<float>::digits
                                           : std::numeric_limits<double>::digits;
  return (is_negative(whole) ? -whole.bits : whole.bits) <= uint64_t{1} << digits;
}

// The float kind that the number meets or is read at, if no reading can tell the two apart.
std::optional<Kind> float_kind_for(const Constant& whole, const Observation& seen) {
  if ((seen.readings & kAsInteger) != 0) return std::nullopt;
  KindSet wanted = seen.companions & kFloatTypes;
  if (wanted.empty() && (seen.readings & kAsFloat) == 0) return std::nullopt;
  if (wanted.empty()) wanted = (seen.readings & kAsFloat64) != 0 ? Kind::Float64 : Kind::Float32;
  const Kind kind = wanted.contains(Kind::Float64) ? Kind::Float64 : Kind::Float32;

  const uint8_t own_reading = kind == Kind::Float64 ? kAsFloat64 : kAsFloat32;
  // That reading would round the number in the same way.
  if ((seen.readings & ~own_reading) == 0) return kind;
  // A negative float saturates where a negative integer wraps.
  if (is_negative(whole) && (seen.readings & kCastToInteger) != 0) return std::nullopt;
  return is_exact_as(whole, kind) ? std::optional(kind) : std::nullopt;
}

Kind settled_kind(const Constant& whole, const Observation& seen) {
  if (const auto kind = float_kind_for(whole, seen)) return *kind;
  if ((seen.readings & kAsFloat) != 0) return whole.kind;
  const KindSet integer_companions = seen.companions & kIntegerTypes;
  for (const Kind kind : integer_companions) {
    if (fits_integer(whole, kind)) return kind;
  }
  return fits_integer(whole, Kind::Int64) ? Kind::Int64 : Kind::UInt64;
}

template <typename Float>
Float whole_as(const Constant& whole) {
  return is_negative(whole) ? static_cast<Float>(static_cast<int64_t>(whole.bits))
                            : static_cast<Float>(whole.bits);
}

}  // namespace

void settle_whole_numbers(ValueGraph& graph, const Flow& flow) {
  const auto observations = find_observations(graph, flow);
  for (FunctionGraph& function : graph.functions) {
    for (GraphBlock& block : function.blocks) {
      for (Statement& statement : block.statements) {
        if (!statement.performs(Operation::LoadConstant)) continue;
        const Constant& constant = graph.program.constants[statement.operand];
        if (!kWholeKinds.contains(constant.kind)) continue;
        statement.type = settled_kind(constant, observations[statement.result]);
      }
    }
  }
}

uint64_t constant_bits_as(const Constant& constant, Kind kind) {
  if (!kWholeKinds.contains(constant.kind) || !kFloatTypes.contains(kind)) return constant.bits;
  return kind == Kind::Float32 ? std::bit_cast<uint32_t>(whole_as<float>(constant))
                               : std::bit_cast<uint64_t>(whole_as<double>(constant));
}

}  // namespace aot::atlas
