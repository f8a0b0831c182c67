// White space and full case mapping, by the rules of Unicode that hold for every language.
#pragma once

#include <cstddef>
#include <string_view>

#include "runtime-lib/text/short_text.hpp"

namespace runtime::text {

constexpr char ascii_to_lower(char character) {
  return character >= 'A' && character <= 'Z' ? static_cast<char>(character - 'A' + 'a')
                                              : character;
}

constexpr char ascii_to_upper(char character) {
  return character >= 'a' && character <= 'z' ? static_cast<char>(character - 'a' + 'A')
                                              : character;
}

bool is_white_space(char32_t code_point);

// Of a byte of UTF-8, which on its own is white space only if it is ASCII.
constexpr bool is_white_space(char byte) {
  return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

template <class Char>
std::basic_string_view<Char> trim(std::basic_string_view<Char> text) {
  while (!text.empty() && is_white_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_white_space(text.back())) text.remove_suffix(1);
  return text;
}

// What text[index] becomes: one code point may turn into three, and a sigma depends on its context.
using CaseMapping = ShortText<3, char32_t>;
CaseMapping upper_case_at(std::u32string_view text, size_t index);
CaseMapping lower_case_at(std::u32string_view text, size_t index);

}  // namespace runtime::text
