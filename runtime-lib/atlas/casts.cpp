// CAST_TO, for strings and for values whose kind is known only at run time.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string_view>

#include "runtime-lib/atlas/number_text.hpp"
#include "runtime-lib/atlas/string.hpp"
#include "runtime-lib/atlas/traps.hpp"
#include "runtime-lib/atlas/value.hpp"
#include "runtime-lib/text/parse.hpp"

namespace runtime {
namespace {

constinit Scratch<char> encoded_number;

[[noreturn]] void trap_invalid_cast(Value value, Kind target) {
  trap(Trap::InvalidCast, value, " to ", target);
}

std::string_view text_of(Value value) {
  return encode_string(as<String>(value.object), encoded_number);
}

double float_value(Value value) {
  if (value.kind == Kind::Float64) return std::bit_cast<double>(value.bits);
  return std::bit_cast<float>(static_cast<uint32_t>(value.bits));
}

uint64_t wrap(uint64_t bits, const KindTraits& target) {
  const unsigned spare = 64 - target.integer_width;
  return target.is_signed ? static_cast<int64_t>(bits << spare) >> spare : bits << spare >> spare;
}

uint64_t saturate(double number, const KindTraits& target) {
  const uint64_t largest = UINT64_MAX >> (64 - target.integer_width + (target.is_signed ? 1 : 0));
  const int64_t smallest = target.is_signed ? static_cast<int64_t>(~largest) : 0;
  if (std::isnan(number)) return 0;
  if (number >= static_cast<double>(largest)) return largest;
  if (number <= static_cast<double>(smallest)) return smallest;
  return target.is_signed ? static_cast<int64_t>(number) : static_cast<uint64_t>(number);
}

std::optional<uint64_t> to_integer(Value value, const KindTraits& target) {
  const Kind kind = kind_of(value);
  if (is_float(kind)) return saturate(float_value(value), target);
  if (is_number(kind)) return wrap(value.bits, target);
  if (kind != Kind::String) return std::nullopt;
  if (target.is_signed) return text::parse_signed(text_of(value), target.integer_width);
  return text::parse_unsigned(text_of(value), target.integer_width);
}

std::optional<uint64_t> to_bool(Value value) {
  const Kind kind = kind_of(value);
  if (is_float(kind)) return float_value(value) != 0;
  if (is_number(kind) || kind == Kind::ExternPtr) return value.bits != 0;
  if (kind != Kind::String) return std::nullopt;
  return text::parse_bool(text_of(value));
}

std::optional<uint64_t> to_char(Value value) {
  const Kind kind = kind_of(value);
  if (kind == Kind::Char || kind == Kind::Unit) return value.bits;
  if (traits_of(kind).integer_width != 0 && value.bits <= UINT8_MAX) return value.bits;
  auto* text = as<String>(value.object);
  if (kind == Kind::String && text->length == 1) return code_point_at(text, 0);
  return std::nullopt;
}

template <class Float, class Bits, auto kParse>
uint64_t to_float(Value value, Kind target) {
  const Kind kind = kind_of(value);
  std::optional<Float> number;
  if (is_float(kind)) {
    number = static_cast<Float>(float_value(value));
  } else if (kind == Kind::Char) {
    number = static_cast<uint8_t>(value.bits);
  } else if (is_number(kind)) {
    number = traits_of(kind).is_signed ? static_cast<Float>(static_cast<int64_t>(value.bits))
                                       : static_cast<Float>(value.bits);
  } else if (kind == Kind::String) {
    number = kParse(text_of(value));
  }
  if (!number) trap_invalid_cast(value, target);
  return std::bit_cast<Bits>(*number);
}

}  // namespace

void atlas_trap_cast(uint64_t bits, Kind kind, Kind target) {
  trap_invalid_cast(scalar_value(bits, kind), target);
}

uint64_t atlas_cast_to_integer(Object* object, uint64_t bits, Kind kind, Kind target) {
  const Value value{object, bits, kind};
  std::optional<uint64_t> result;
  switch (target) {
    case Kind::Bool: result = to_bool(value); break;
    case Kind::Char: result = to_char(value); break;
    default: result = to_integer(value, traits_of(target));
  }
  if (!result) trap_invalid_cast(value, target);
  return *result;
}

uint64_t atlas_cast(Object* object, uint64_t bits, Kind kind, Kind target) {
  const Value value{object, bits, kind};
  switch (target) {
    case Kind::Float32: return to_float<float, uint32_t, text::parse_float32>(value, target);
    case Kind::Float64: return to_float<double, uint64_t, text::parse_float64>(value, target);
    default: return atlas_cast_to_integer(object, bits, kind, target);
  }
}

String* atlas_cast_to_string(Object* object, uint64_t bits, Kind kind) {
  const Value value{object, bits, kind};
  if (kind_of(value) == Kind::String) return as<String>(atlas_copy(object));
  if (!is_number(kind_of(value))) trap_invalid_cast(value, Kind::String);
  return decode_string(number_text({bits, kind}));
}

}  // namespace runtime
