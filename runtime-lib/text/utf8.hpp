// UTF-8, strictly: no overlong forms, no surrogates, nothing past U+10FFFF.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "runtime-lib/text/short_text.hpp"

namespace runtime::text {

inline constexpr char32_t kReplacementCharacter = 0xFFFD;
inline constexpr size_t kMaxUtf8Size = 4;

constexpr bool is_ascii(uint64_t code_point) {
  return code_point < 0x80;
}

constexpr bool is_scalar_value(uint64_t code_point) {
  return code_point < 0xD800 || (code_point > 0xDFFF && code_point <= 0x10FFFF);
}

constexpr size_t utf8_size(char32_t code_point) {
  return code_point < 0x80 ? 1 : code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
}

// Writes a scalar value and returns the end of its bytes.
char* write_utf8(char* out, char32_t code_point);

// Anything but a scalar value becomes U+FFFD.
ShortText<kMaxUtf8Size> encode_utf8(uint64_t code_point);

// Removes the first code point from `bytes`, unless they are empty or start with invalid UTF-8.
std::optional<char32_t> take_code_point(std::string_view& bytes);

// Nothing for invalid UTF-8.
std::optional<size_t> count_code_points(std::string_view bytes);

}  // namespace runtime::text
