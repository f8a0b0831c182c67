#include "aot/support/unicode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

namespace aot::support {
namespace {

bool is_continuation(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

char lower_letter(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

}  // namespace

CodePoint first_code_point(std::string_view text) {
  const auto first_byte = static_cast<unsigned char>(text.front());
  if (runtime::text::is_ascii(first_byte)) return {first_byte, 1, true};
  const std::optional<char32_t> value = runtime::text::take_code_point(text);
  if (!value) return {first_byte, 1, false};
  return {*value, static_cast<uint8_t>(runtime::text::utf8_size(*value)), true};
}

size_t code_point_start(std::string_view text, size_t offset) {
  const size_t lowest = offset - std::min<size_t>(offset, runtime::text::kMaxUtf8Size - 1);
  while (offset > lowest && offset < text.size() && is_continuation(text[offset])) --offset;
  return offset;
}

size_t find_invalid_utf8(std::string_view text) {
  for (size_t offset = 0; offset < text.size();) {
    const CodePoint next = first_code_point(text.substr(offset));
    if (!next.valid) return offset;
    offset += next.size;
  }
  return std::string_view::npos;
}

void append_utf8(std::string& text, char32_t code_point) {
  text += runtime::text::encode_utf8(code_point).view();
}

bool is_control(char32_t code_point) {
  return code_point < 0x20 || (code_point >= 0x7F && code_point < 0xA0) ||
         (code_point >= 0x2028 && code_point <= 0x202E) ||
         (code_point >= 0x2066 && code_point <= 0x2069);
}

bool is_blank(char32_t code_point) {
  constexpr std::u32string_view kBlanks = U" \t\v\f\u00A0\u202F\u205F\u2060\u3000\uFEFF";
  return kBlanks.find(code_point) != std::u32string_view::npos ||
         (code_point >= 0x2000 && code_point <= 0x200B);
}

bool is_dash(char32_t code_point) {
  return (code_point >= 0x2010 && code_point <= 0x2015) || code_point == 0x2212;
}

bool is_curly_quote(char32_t code_point) {
  return code_point >= 0x2018 && code_point <= 0x201F;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const CodePoint next = first_code_point(text);
    const auto value = static_cast<uint32_t>(next.value);
    if (!next.valid) {
      result += fmt::format("\\x{:02X}", value);
    } else if (value == '\n') {
      result += "\\n";
    } else if (is_control(value)) {
      result += fmt::format("\\u{{{:X}}}", value);
    } else {
      result += text.substr(0, next.size);
    }
    text.remove_prefix(next.size);
  }
  return result;
}

std::string to_lower(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), lower_letter);
  return result;
}

bool equal_ignoring_case(std::string_view left, std::string_view right) {
  return left.size() == right.size() &&
         std::equal(left.begin(), left.end(), right.begin(),
                    [](char a, char b) { return lower_letter(a) == lower_letter(b); });
}

}  // namespace aot::support
