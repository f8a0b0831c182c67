#include "runtime-lib/text/utf8.hpp"

#include <bit>

namespace runtime::text {
namespace {

constexpr unsigned kContinuationBits = 6;
constexpr uint8_t kContinuationMark = 0x80;
constexpr uint8_t kContinuationMask = 0x3F;

}  // namespace

char* write_utf8(char* out, char32_t code_point) {
  constexpr uint8_t kLeadMarks[] = {0, 0, 0xC0, 0xE0, 0xF0};
  const size_t size = utf8_size(code_point);
  for (size_t i = size - 1; i > 0; --i) {
    out[i] = static_cast<char>(kContinuationMark | (code_point & kContinuationMask));
    code_point >>= kContinuationBits;
  }
  out[0] = static_cast<char>(kLeadMarks[size] | code_point);
  return out + size;
}

ShortText<kMaxUtf8Size> encode_utf8(uint64_t code_point) {
  char bytes[kMaxUtf8Size];
  const char* end =
      write_utf8(bytes, is_scalar_value(code_point) ? static_cast<char32_t>(code_point)
                                                    : kReplacementCharacter);
  ShortText<kMaxUtf8Size> text;
  text.append({bytes, end});
  return text;
}

std::optional<char32_t> take_code_point(std::string_view& bytes) {
  if (bytes.empty()) return std::nullopt;
  const auto lead = static_cast<uint8_t>(bytes.front());
  if (is_ascii(lead)) {
    bytes.remove_prefix(1);
    return lead;
  }
  const size_t size = std::countl_one(lead);
  if (size < 2 || size > kMaxUtf8Size || size > bytes.size()) return std::nullopt;
  char32_t code_point = lead & (0x7F >> size);
  for (size_t i = 1; i < size; ++i) {
    const auto byte = static_cast<uint8_t>(bytes[i]);
    if ((byte & ~kContinuationMask) != kContinuationMark) return std::nullopt;
    code_point = code_point << kContinuationBits | (byte & kContinuationMask);
  }
  if (!is_scalar_value(code_point) || utf8_size(code_point) != size) return std::nullopt;
  bytes.remove_prefix(size);
  return code_point;
}

std::optional<size_t> count_code_points(std::string_view bytes) {
  size_t count = 0;
  for (; !bytes.empty(); ++count) {
    if (!take_code_point(bytes)) return std::nullopt;
  }
  return count;
}

}  // namespace runtime::text
