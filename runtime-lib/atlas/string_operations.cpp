// Joining, comparing and trimming strings, and changing their case.
#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "runtime-lib/atlas/string.hpp"
#include "runtime-lib/atlas/vector_scan.hpp"
#include "runtime-lib/text/unicode.hpp"

namespace runtime {
namespace {

constinit Scratch<char32_t> mapped_text;

int64_t three_way(uint64_t left, uint64_t right) {
  return int64_t{left > right} - int64_t{left < right};
}

int64_t compare_ascii(std::string_view left, std::string_view right) {
  const size_t common = std::min(left.size(), right.size());
  size_t index = 0;
  for (;; index += kVectorSize) {
    const uint32_t equal =
        equal_bytes(load_vector(left.data() + index), load_vector(right.data() + index));
    const size_t equal_count = std::countr_one(equal);
    if (equal_count < kVectorSize || index + kVectorSize >= common) {
      index += equal_count;
      break;
    }
  }
  if (index >= common) return three_way(left.size(), right.size());
  return three_way(left[index], right[index]);
}

[[gnu::noinline]] int64_t compare_code_points(String* left, String* right) {
  for (size_t i = 0; i < std::min(left->length, right->length); ++i) {
    if (const int64_t order = three_way(code_point_at(left, i), code_point_at(right, i))) {
      return order;
    }
  }
  return three_way(left->length, right->length);
}

char32_t* copy_code_points(String* text, char32_t* out) {
  if (text->wide == nullptr) return std::ranges::copy(ascii_view(text), out).out;
  copy_bytes(out, code_points_of(text->wide), text->length * sizeof(char32_t));
  return out + text->length;
}

size_t utf8_size_of(const String* text) {
  return text->wide != nullptr ? text->wide->utf8_size : text->length;
}

template <auto kMapAscii, auto kMapAt>
String* map_case(String* text) {
  if (text->wide == nullptr) {
    String* result = allocate_ascii_string(text->length);
    std::ranges::transform(ascii_view(text), bytes_of(result), kMapAscii);
    return result;
  }
  for (size_t i = 0; i < text->length; ++i) {
    const text::CaseMapping mapping = kMapAt(wide_view(text), i);
    for (const char32_t code_point : mapping.view()) mapped_text.push(code_point);
  }
  String* result = make_string(mapped_text.view());
  mapped_text.clear();
  return result;
}

}  // namespace

String* atlas_concatenate(String* left, String* right) {
  const size_t length = left->length + right->length;
  if (left->wide == nullptr && right->wide == nullptr) {
    String* result = allocate_ascii_string(length);
    copy_bytes(bytes_of(result), bytes_of(left), left->length);
    copy_bytes(bytes_of(result) + left->length, bytes_of(right), right->length);
    return result;
  }
  String* result = allocate_wide_string(length, utf8_size_of(left) + utf8_size_of(right));
  copy_code_points(right, copy_code_points(left, code_points_of(result->wide)));
  return result;
}

int64_t atlas_compare_strings(String* left, String* right) {
  if (left->wide != nullptr || right->wide != nullptr) return compare_code_points(left, right);
  return compare_ascii(ascii_view(left), ascii_view(right));
}

String* atlas_trim(String* text) {
  if (text->wide != nullptr) return make_string(text::trim(wide_view(text)));
  return make_ascii_string(text::trim(ascii_view(text)));
}

String* atlas_to_upper(String* text) {
  return map_case<text::ascii_to_upper, text::upper_case_at>(text);
}

String* atlas_to_lower(String* text) {
  return map_case<text::ascii_to_lower, text::lower_case_at>(text);
}

}  // namespace runtime
