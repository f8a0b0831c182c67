#include "runtime-lib/text/trap_text.hpp"

#include <iterator>
#include <optional>

#include "runtime-lib/text/utf8.hpp"

namespace runtime::text {
namespace {

constexpr std::string_view kTrapPhrases[] = {
    "division by zero", "integer overflow", "index out of bounds", "null reference",
    "type mismatch",    "invalid cast",     "empty range",         "i/o error",
    "stack overflow",   "out of memory",    "stack underflow",     "invalid instruction",
};
static_assert(std::size(kTrapPhrases) == static_cast<size_t>(Trap::InvalidInstruction) + 1);

bool disturbs_line(char32_t code_point) {
  constexpr char32_t kLineSeparator = 0x2028;
  constexpr char32_t kParagraphSeparator = 0x2029;
  const bool is_control = code_point < 0x20 || (code_point >= 0x7F && code_point < 0xA0);
  return is_control || code_point == kLineSeparator || code_point == kParagraphSeparator;
}

void append_hexadecimal(EscapedCharacter& text, uint32_t number) {
  int shift = 0;
  while (number >> shift > 0xF) shift += 4;
  for (; shift >= 0; shift -= 4) text.append("0123456789abcdef"[number >> shift & 0xF]);
}

}  // namespace

std::string_view phrase_of(Trap trap) {
  return kTrapPhrases[static_cast<size_t>(trap)];
}

EscapedCharacter take_escaped_character(std::string_view& text) {
  EscapedCharacter escaped;
  const std::optional<char32_t> code_point = take_code_point(text);
  if (!code_point) {
    escaped.append("\\x");
    append_hexadecimal(escaped, static_cast<uint8_t>(text.front()));
    text.remove_prefix(1);
  } else if (!disturbs_line(*code_point)) {
    escaped.append(encode_utf8(*code_point));
  } else if (*code_point == '\n' || *code_point == '\r' || *code_point == '\t') {
    escaped.append('\\');
    escaped.append(*code_point == '\n' ? 'n' : *code_point == '\r' ? 'r' : 't');
  } else {
    escaped.append("\\u{");
    append_hexadecimal(escaped, *code_point);
    escaped.append('}');
  }
  return escaped;
}

}  // namespace runtime::text
