#include "runtime-lib/atlas/string.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>

#include "runtime-lib/atlas/traps.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace runtime {
namespace {

bool is_all_ascii(std::string_view bytes) {
  constexpr uint64_t kTopBitOfEachByte = 0x8080'8080'8080'8080;
  uint64_t seen = 0;
  for (; bytes.size() >= sizeof seen; bytes.remove_prefix(sizeof seen)) {
    seen |= load<uint64_t>(bytes.data());
  }
  for (const char byte : bytes) seen |= static_cast<uint8_t>(byte);
  return (seen & kTopBitOfEachByte) == 0;
}

void attach_wide_text(String* text, size_t utf8_size) {
  auto* wide = as<WideText>(allocate_block(wide_text_size(text->length)));
  *wide = {make_header(ObjectKind::WideText), text->length, utf8_size};
  text->wide = wide;
}

}  // namespace

String* allocate_wide_string(size_t length, size_t utf8_size) {
  String* text = allocate_ascii_string(length);
  attach_wide_text(text, utf8_size);
  return text;
}

String* make_ascii_string(std::string_view ascii) {
  String* text = allocate_ascii_string(ascii.size());
  copy_bytes(bytes_of(text), ascii.data(), ascii.size());
  return text;
}

String* make_string(std::u32string_view code_points) {
  size_t utf8_size = 0;
  for (const char32_t code_point : code_points) utf8_size += text::utf8_size(code_point);
  if (utf8_size == code_points.size()) {
    String* text = allocate_ascii_string(code_points.size());
    std::ranges::copy(code_points, bytes_of(text));
    return text;
  }
  String* text = allocate_wide_string(code_points.size(), utf8_size);
  copy_bytes(code_points_of(text->wide), code_points.data(), code_points.size() * sizeof(char32_t));
  return text;
}

String* decode_string(std::string_view utf8) {
  if (is_all_ascii(utf8)) return make_ascii_string(utf8);
  const std::optional<size_t> length = text::count_code_points(utf8);
  if (!length) return nullptr;
  String* text = allocate_wide_string(*length, utf8.size());
  char32_t* out = code_points_of(text->wide);
  while (const std::optional<char32_t> code_point = text::take_code_point(utf8)) {
    *out++ = *code_point;
  }
  return text;
}

std::string_view encode_string(String* text, Scratch<char>& storage) {
  if (text->wide == nullptr) return ascii_view(text);
  storage.clear();
  char* out = storage.reserve(text->wide->utf8_size);
  for (const char32_t code_point : wide_view(text)) out = text::write_utf8(out, code_point);
  storage.commit(text->wide->utf8_size);
  return storage.view();
}

void atlas_string_store(String* text, uint64_t index, uint64_t code_point) {
  if (!text::is_scalar_value(code_point)) atlas_trap_cast(code_point, Kind::Int64, Kind::Char);
  if (text->wide == nullptr) {
    if (text::is_ascii(code_point)) {
      bytes_of(text)[index] = static_cast<char>(code_point);
      return;
    }
    attach_wide_text(text, text->length);
    std::ranges::copy(ascii_view(text), code_points_of(text->wide));
  }
  char32_t& slot = code_points_of(text->wide)[index];
  text->wide->utf8_size += text::utf8_size(code_point) - text::utf8_size(slot);
  slot = static_cast<char32_t>(code_point);
}

}  // namespace runtime
