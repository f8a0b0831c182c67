// One pass counts the separators, so that the array is made once, and a second cuts the pieces.
#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "runtime-lib/atlas/array.hpp"
#include "runtime-lib/atlas/string.hpp"
#include "runtime-lib/atlas/vector_scan.hpp"

namespace runtime {
namespace {

// Short pieces vary too much in length to predict, so one of up to 16 bytes takes no branch: the
// copy goes backwards in whole vectors, and what spills over the start is covered by the header.
[[gnu::always_inline]] inline String* make_ascii_piece(const char* bytes, size_t length) {
  static_assert(sizeof(String) >= kVectorSize);
  auto* piece = as<String>(allocate_block(string_size(length)));
  ptrdiff_t offset = length;
  do {
    offset -= kVectorSize;
    store(bytes_of(piece) + offset, load_vector(bytes + offset));
  } while (offset > 0);
  *piece = {make_header(ObjectKind::String), length, nullptr};
  return piece;
}

String* make_piece(String* text, size_t from, size_t to) {
  if (text->wide == nullptr) return make_ascii_piece(bytes_of(text) + from, to - from);
  return make_string({code_points_of(text->wide) + from, to - from});
}

// Bit i tells whether text[offset + i] is `byte`. Wide masks make the loops over them predictable.
constexpr size_t kMaskWidth = 64;
uint64_t find_byte(std::string_view text, size_t offset, char byte) {
  const __m128i pattern = _mm_set1_epi8(byte);
  const size_t size = std::min(text.size() - offset, kMaskWidth);
  uint64_t mask = 0;
  for (size_t i = 0; i < size; i += kVectorSize) {
    mask |= uint64_t{equal_bytes(load_vector(text.data() + offset + i), pattern)} << i;
  }
  return mask & UINT64_MAX >> (kMaskWidth - size);
}

// Baseline x86-64 has no instruction for this.
size_t count_bits(uint64_t mask) {
  mask -= mask >> 1 & 0x5555'5555'5555'5555;
  mask = (mask & 0x3333'3333'3333'3333) + (mask >> 2 & 0x3333'3333'3333'3333);
  return ((mask + (mask >> 4)) & 0x0F0F'0F0F'0F0F'0F0F) * 0x0101'0101'0101'0101 >> 56;
}

template <class Visit>
[[gnu::always_inline]] inline void for_each_byte(std::string_view text, char byte, Visit visit) {
  for (size_t offset = 0; offset < text.size(); offset += kMaskWidth) {
    for (uint64_t mask = find_byte(text, offset, byte); mask != 0; mask &= mask - 1) {
      visit(offset + std::countr_zero(mask));
    }
  }
}

Array* split_at_byte(std::string_view text, char separator, uint64_t header) {
  size_t count = 1;
  for (size_t offset = 0; offset < text.size(); offset += kMaskWidth) {
    count += count_bits(find_byte(text, offset, separator));
  }
  StringArrayWriter pieces(count, header);
  size_t start = 0;
  for_each_byte(text, separator, [&](size_t end) {
    pieces.append(make_ascii_piece(text.data() + start, end - start));
    start = end + 1;
  });
  pieces.append(make_ascii_piece(text.data() + start, text.size() - start));
  return pieces.array();
}

bool matches_at(String* text, size_t index, String* separator) {
  if (separator->length > text->length - index) return false;
  for (size_t i = 0; i < separator->length; ++i) {
    if (code_point_at(text, index + i) != code_point_at(separator, i)) return false;
  }
  return true;
}

// Matches do not overlap. An empty separator matches around every character.
template <class Visit>
void for_each_match(String* text, String* separator, Visit visit) {
  size_t earliest = 0;
  const auto try_at = [&](size_t index) {
    if (index < earliest || !matches_at(text, index, separator)) return;
    visit(index);
    earliest = index + separator->length;
  };
  if (text->wide == nullptr && separator->wide == nullptr && separator->length != 0) {
    for_each_byte(ascii_view(text), ascii_view(separator).front(), try_at);
  } else {
    for (size_t index = 0; index <= text->length; ++index) try_at(index);
  }
}

[[gnu::noinline]] Array* split_at_string(String* text, String* separator, uint64_t header) {
  size_t count = 1;
  for_each_match(text, separator, [&](size_t) { ++count; });
  StringArrayWriter pieces(count, header);
  size_t start = 0;
  for_each_match(text, separator, [&](size_t end) {
    pieces.append(make_piece(text, start, end));
    start = end + separator->length;
  });
  pieces.append(make_piece(text, start, text->length));
  return pieces.array();
}

}  // namespace

Array* atlas_split(String* text, String* separator, uint64_t header) {
  if (text->wide == nullptr && separator->wide == nullptr && separator->length == 1) {
    return split_at_byte(ascii_view(text), ascii_view(separator).front(), header);
  }
  return split_at_string(text, separator, header);
}

}  // namespace runtime
