// Making and reading strings. Each routine has a quick path for ASCII, which takes a byte for each
// character; other text takes four, so that indexing stays constant in time.
#pragma once

#include <cstddef>
#include <string_view>

#include "runtime-lib/abi.hpp"
#include "runtime-lib/core/scratch.hpp"
#include "runtime-lib/heap/allocate.hpp"

namespace runtime {

inline char32_t* code_points_of(WideText* wide) {
  return as<char32_t>(wide + 1);
}

inline std::u32string_view wide_view(String* text) {
  return {code_points_of(text->wide), text->length};
}

inline char32_t code_point_at(String* text, size_t index) {
  return text->wide != nullptr ? wide_view(text)[index] : char32_t(ascii_view(text)[index]);
}

// The caller writes the text.
String* allocate_wide_string(size_t length, size_t utf8_size);

String* make_ascii_string(std::string_view ascii);
String* make_string(std::u32string_view code_points);
// Null for invalid UTF-8.
String* decode_string(std::string_view utf8);

// The view is of the string itself or of `storage`, whose contents are replaced.
std::string_view encode_string(String* text, Scratch<char>& storage);

}  // namespace runtime
