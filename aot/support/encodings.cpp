// The encoding is told by a byte-order mark or, without one, by which bytes of the first two
// characters are zero: text in our languages starts with ASCII.

#include "aot/support/encodings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>
#include <utility>

#include "aot/support/diagnostics.hpp"
#include "aot/support/unicode.hpp"

namespace aot::support {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
constexpr char kDosEndOfFile = '\x1A';

struct WideEncoding {
  std::string_view name;
  std::string_view mark;
  size_t unit_size;
  bool big_endian;

  char32_t unit(std::string_view bytes, size_t index) const {
    char32_t value = 0;
    for (size_t i = 0; i < unit_size; ++i) {
      const size_t byte = index * unit_size + (big_endian ? i : unit_size - 1 - i);
      value = value << 8 | static_cast<unsigned char>(bytes[byte]);
    }
    return value;
  }

  bool fits(std::string_view bytes) const {
    const auto is_ascii = [&](size_t index) {
      return unit(bytes, index) >= '\t' && unit(bytes, index) <= '~';
    };
    return bytes.starts_with(mark) || (bytes.size() >= 2 * unit_size && is_ascii(0) && is_ascii(1));
  }
};

constexpr std::array kWideEncodings{
    WideEncoding{"UTF-32", "\xFF\xFE\0\0"sv, 4, false},
    WideEncoding{"UTF-32", "\0\0\xFE\xFF"sv, 4, true},
    WideEncoding{"UTF-16", "\xFF\xFE", 2, false},
    WideEncoding{"UTF-16", "\xFE\xFF", 2, true},
};

// The character that two UTF-16 units stand for, if they are a pair of surrogates.
std::optional<char32_t> join_surrogates(char32_t high, char32_t low) {
  constexpr char32_t kFirstHigh = 0xD800;
  constexpr char32_t kFirstLow = 0xDC00;
  constexpr char32_t kCountOfEach = kFirstLow - kFirstHigh;
  constexpr char32_t kFirstJoined = 0x10000;
  if (high - kFirstHigh >= kCountOfEach || low - kFirstLow >= kCountOfEach) return std::nullopt;
  return kFirstJoined + (high - kFirstHigh) * kCountOfEach + (low - kFirstLow);
}

std::string transcode(const std::string& file, std::string_view bytes,
                      const WideEncoding& encoding) {
  std::string text;
  const auto broken = [&](std::string_view cause) {
    const auto line = static_cast<uint32_t>(std::count(text.begin(), text.end(), '\n') + 1);
    return Error({file, line}, fmt::format("the file is in {}, but {}", encoding.name, cause));
  };
  const size_t count = bytes.size() / encoding.unit_size;
  for (size_t index = 0; index < count; ++index) {
    char32_t value = encoding.unit(bytes, index);
    if (!is_scalar_value(value) && index + 1 < count) {
      value = join_surrogates(value, encoding.unit(bytes, ++index)).value_or(value);
    }
    if (!is_scalar_value(value)) throw broken("holds a value that is no character");
    append_utf8(text, value);
  }
  if (bytes.size() % encoding.unit_size != 0) throw broken("ends in the middle of a character");
  return text;
}

}  // namespace

std::string decode_text(const std::string& file, std::string bytes) {
  const auto* wide = std::find_if(kWideEncodings.begin(), kWideEncodings.end(),
                                  [&](const WideEncoding& each) { return each.fits(bytes); });
  std::string text =
      wide == kWideEncodings.end() ? std::move(bytes) : transcode(file, bytes, *wide);
  if (text.starts_with(kUtf8Mark)) text.erase(0, kUtf8Mark.size());
  if (text.ends_with(kDosEndOfFile)) text.pop_back();
  if (text.find('\n') == std::string::npos) std::replace(text.begin(), text.end(), '\r', '\n');
  return text;
}

}  // namespace aot::support
