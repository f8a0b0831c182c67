// The table of casts in docs/instruction-set.md. A cast that it does not allow gives nothing here,
// and becomes the trap in one place.

#include "aot/interpreter/atlas/cast.hpp"

#include <fmt/core.h>

#include <cmath>
#include <optional>

#include "aot/interpreter/atlas/operands.hpp"
#include "aot/interpreter/atlas/printing.hpp"
#include "aot/interpreter/unicode_text.hpp"
#include "runtime-lib/text/parse.hpp"

namespace aot::interpreter::atlas {
namespace {

// A number becomes a char only if it fits a byte, and a char becomes a float by its low byte.
constexpr uint64_t kByteMask = 0xFF;

std::optional<Value> cast_text(const std::u32string& text, Kind target) {
  const std::string bytes = encode(text);
  const unsigned width = bit_width(target);
  if (target == Kind::Char) {
    if (text.size() == 1) return Value{Kind::Char, text.front()};
  } else if (target == Kind::Bool) {
    if (const auto truth = runtime::text::parse_bool(bytes)) return make_bool(*truth);
  } else if (target == Kind::Float32) {
    if (const auto number = runtime::text::parse_float32(bytes)) return make_float(*number);
  } else if (target == Kind::Float64) {
    if (const auto number = runtime::text::parse_float64(bytes)) return make_float(*number);
  } else if (is_signed(target)) {
    if (const auto number = runtime::text::parse_signed(bytes, width)) {
      return make_integer(target, *number);
    }
  } else if (const auto number = runtime::text::parse_unsigned(bytes, width)) {
    return make_integer(target, *number);
  }
  return std::nullopt;
}

template <class Float>
Value cast_to_float(const Value& value) {
  if (is_float(value.kind)) return make_float(static_cast<Float>(read_float64(value)));
  if (has_signed_bits(value)) return make_float(static_cast<Float>(read_int64(value)));
  if (value.kind == Kind::Char) return make_float(static_cast<Float>(value.bits & kByteMask));
  return make_float(static_cast<Float>(value.bits));
}

std::optional<Value> cast_to_char(const Value& value) {
  if (is_float(value.kind) || value.kind == Kind::Bool) return std::nullopt;
  if (value.kind != Kind::Char && value.bits > kByteMask) return std::nullopt;
  return Value{Kind::Char, value.bits};
}

std::optional<Value> cast_number(const Value& value, Kind target, Heap& heap) {
  const bool from_float = is_float(value.kind);
  switch (target) {
    case Kind::String: return heap.make_string(decode(scalar_text(value)));
    case Kind::Char: return cast_to_char(value);
    case Kind::Bool: return make_bool(from_float ? read_float64(value) != 0 : value.bits != 0);
    case Kind::Float32: return cast_to_float<float>(value);
    case Kind::Float64: return cast_to_float<double>(value);
    default:
      return from_float ? saturate(read_float64(value), target) : make_integer(target, value.bits);
  }
}

std::optional<Value> try_cast(const Value& value, Kind target, Heap& heap) {
  if (is_number(value.kind)) return cast_number(value, target, heap);
  if (value.kind == Kind::ExternPtr && target == Kind::Bool) return make_bool(value.bits != 0);
  if (value.kind != Kind::String) return std::nullopt;
  return target == Kind::String ? heap.shallow_copy(value) : cast_text(value.object->text, target);
}

}  // namespace

Value cast(const Value& operand, Kind target, Heap& heap) {
  const Value value = follow(operand);
  if (const std::optional<Value> result = try_cast(value, target, heap)) return *result;
  throw Trap(TrapKind::InvalidCast,
             fmt::format("{} to {}", trap_details(value), kind_name(target)));
}

Value saturate(double number, Kind type) {
  const unsigned magnitude_bits = bit_width(type) - (is_signed(type) ? 1 : 0);
  const uint64_t highest = UINT64_MAX >> (64 - magnitude_bits);
  const double too_high = std::ldexp(1.0, static_cast<int>(magnitude_bits));
  if (std::isnan(number)) return make_integer(type, 0);
  if (number >= too_high) return make_integer(type, highest);
  if (!is_signed(type)) return make_integer(type, number <= 0 ? 0 : static_cast<uint64_t>(number));
  return make_integer(type, number <= -too_high ? ~highest : static_cast<int64_t>(number));
}

}  // namespace aot::interpreter::atlas
