#pragma once

#include <bit>
#include <string_view>

#include "runtime-lib/atlas/value.hpp"
#include "runtime-lib/text/format_number.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace runtime {

// Returns use(the text of a number), in which a char has no quotes.
template <class Use>
auto with_number_text(Scalar number, Use use) {
  const uint64_t bits = number.bits;
  switch (number.kind) {
    case Kind::Unit: return use(std::string_view("()"));
    case Kind::Bool: return use(std::string_view(bits != 0 ? "true" : "false"));
    case Kind::Char: return use(text::encode_utf8(bits).view());
    case Kind::Float32:
      return use(text::format_float32(std::bit_cast<float>(static_cast<uint32_t>(bits))).view());
    case Kind::Float64: return use(text::format_float64(std::bit_cast<double>(bits)).view());
    default: break;
  }
  const bool is_signed = traits_of(number.kind).is_signed;
  return use((is_signed ? text::format_signed(bits) : text::format_unsigned(bits)).view());
}

}  // namespace runtime
