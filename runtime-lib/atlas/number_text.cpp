#include "runtime-lib/atlas/number_text.hpp"

#include <bit>
#include <cstdint>
#include <string_view>

#include "runtime-lib/atlas/value.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace runtime {
namespace {

[[gnu::noinline]] text::FloatText copy_of(std::string_view view) {
  text::FloatText copy;
  copy.append(view);
  return copy;
}

}  // namespace

text::FloatText number_text(Scalar number) {
  const uint64_t bits = number.bits;
  switch (number.kind) {
    case Kind::Unit: return copy_of("()");
    case Kind::Bool: return copy_of(bits != 0 ? "true" : "false");
    case Kind::Char: return copy_of(text::encode_utf8(bits));
    case Kind::Float32:
      return text::format_float32(std::bit_cast<float>(static_cast<uint32_t>(bits)));
    case Kind::Float64: return text::format_float64(std::bit_cast<double>(bits));
    default:
      return copy_of(traits_of(number.kind).is_signed ? text::format_signed(bits)
                                                      : text::format_unsigned(bits));
  }
}

}  // namespace runtime
