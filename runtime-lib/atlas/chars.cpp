// Between strings and arrays of chars. ASCII text and elements of four bytes, with or without a
// kind beside them, have loops of their own.
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "runtime-lib/atlas/array.hpp"
#include "runtime-lib/atlas/string.hpp"
#include "runtime-lib/atlas/value.hpp"
#include "runtime-lib/atlas/vector_scan.hpp"
#include "runtime-lib/heap/destroy.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace runtime {
namespace {

constexpr size_t kCharSize = sizeof(char32_t);
constexpr int kAsciiBits = 7;

constinit Scratch<char32_t> gathered_chars;

bool starts_with_char_bits(const Layout& layout) {
  return !layout.element.has_object && layout.element.bits_size == kCharSize;
}

// Calls convert(index) for groups of 16 that cover `length`, the last overlapping the one before.
template <class Convert>
void for_each_group(size_t length, Convert convert) {
  for (size_t index = 0; index + kVectorSize < length; index += kVectorSize) convert(index);
  convert(length - kVectorSize);
}

void widen_packed(std::string_view ascii, char* cells) {
  for_each_group(ascii.size(), [=](size_t index) {
    const __m128i zero = _mm_setzero_si128();
    const __m128i bytes = load_vector(ascii.data() + index);
    char* out = cells + index * kCharSize;
    for (const __m128i half : {_mm_unpacklo_epi8(bytes, zero), _mm_unpackhi_epi8(bytes, zero)}) {
      store(out, _mm_unpacklo_epi16(half, zero));
      store(out + kVectorSize, _mm_unpackhi_epi16(half, zero));
      out += 2 * kVectorSize;
    }
  });
}

// These tell whether every element was an ASCII character.
bool narrow_packed(const char* cells, size_t length, char* out) {
  __m128i seen = _mm_setzero_si128();
  for_each_group(length, [&](size_t index) {
    const auto pack_half = [&](const char* half) {
      const __m128i low = load_vector(half);
      const __m128i high = load_vector(half + kVectorSize);
      seen = _mm_or_si128(seen, _mm_or_si128(low, high));
      return _mm_packs_epi32(low, high);
    };
    const char* group = cells + index * kCharSize;
    store(out + index, _mm_packus_epi16(pack_half(group), pack_half(group + 2 * kVectorSize)));
  });
  return equal_bytes(_mm_srli_epi32(seen, kAsciiBits), _mm_setzero_si128()) == kAllBytesEqual;
}

bool narrow_strided(const char* cells, size_t length, size_t stride, char* out) {
  char32_t seen = 0;
  for (size_t i = 0; i < length; ++i, cells += stride) {
    const auto code_point = load<char32_t>(cells);
    seen |= code_point;
    out[i] = static_cast<char>(code_point);
  }
  return text::is_ascii(seen);
}

// Null unless all the elements are ASCII. Only numbers fit in four bytes.
String* try_to_narrow(Array* chars, size_t stride) {
  const size_t length = chars->length;
  String* text = allocate_ascii_string(length);
  const bool is_ascii = stride == kCharSize && length >= kVectorSize
                            ? narrow_packed(elements_of(chars), length, bytes_of(text))
                            : narrow_strided(elements_of(chars), length, stride, bytes_of(text));
  if (is_ascii) return text;
  release(as<Object>(text));
  return nullptr;
}

char32_t read_as_char(const Value& value) {
  if (!is_number(kind_of(value))) {
    atlas_trap_operand(Expected::Number, value.object, value.bits, value.kind);
  }
  if (!text::is_scalar_value(value.bits)) atlas_trap_cast(value.bits, value.kind, Kind::Char);
  return static_cast<char32_t>(value.bits);
}

}  // namespace

Array* atlas_to_chars(String* text, uint64_t header) {
  const Layout layout = layout_of(header);
  const size_t length = text->length;
  if (text->wide != nullptr || !starts_with_char_bits(layout)) {
    Array* chars = make_array(length, header);
    for (size_t i = 0; i < length; ++i) {
      initialize_cell(elements_of(chars) + i * layout.size, layout.element,
                      {code_point_at(text, i), Kind::Char});
    }
    return chars;
  }
  Array* chars = allocate_array(length, header);
  char* cell = elements_of(chars);
  if (layout.size == kCharSize && length >= kVectorSize) {
    widen_packed(ascii_view(text), cell);
    return chars;
  }
  for (const char byte : ascii_view(text)) {
    store<char32_t>(cell, byte);
    if (layout.element.has_kind) store(cell + kCharSize, Kind::Char);
    cell += layout.size;
  }
  return chars;
}

String* atlas_from_chars(Array* chars) {
  const Layout& layout = layout_of(chars->header);
  if (starts_with_char_bits(layout)) {
    if (String* text = try_to_narrow(chars, layout.size)) return text;
  }
  char32_t* code_points = gathered_chars.reserve(chars->length);
  for (size_t i = 0; i < chars->length; ++i) {
    code_points[i] = read_as_char(load_cell(elements_of(chars) + i * layout.size, layout.element));
  }
  String* text = make_string({code_points, chars->length});
  gathered_chars.clear();
  return text;
}

}  // namespace runtime
