// Code points in UTF-8 text that may not be valid. The encoding itself is the runtime's.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runtime-lib/text/utf8.hpp"

namespace aot::support {

using runtime::text::is_scalar_value;

struct CodePoint {
  char32_t value;  // The first byte, if the text is not valid here.
  uint8_t size;    // In bytes; never zero.
  bool valid;
};

// `text` is not empty.
CodePoint first_code_point(std::string_view text);
// Moves an offset back to the start of the code point that it points into.
size_t code_point_start(std::string_view text, size_t offset);
// The offset of the first byte that is not UTF-8, or npos.
size_t find_invalid_utf8(std::string_view text);
void append_utf8(std::string& text, char32_t code_point);

// Line breaks and the other control characters, and those that reorder or hide text.
bool is_control(char32_t code_point);
// A space or tab, or what word processors and web pages put in their place.
bool is_blank(char32_t code_point);
// What they put in the place of `-`, and of `"` or `'`.
bool is_dash(char32_t code_point);
bool is_curly_quote(char32_t code_point);

// One line that is safe on a terminal: control characters and invalid bytes become escapes.
std::string printable(std::string_view text);

// These change or ignore the case of ASCII letters only.
std::string to_lower(std::string_view text);
bool equal_ignoring_case(std::string_view left, std::string_view right);

}  // namespace aot::support
