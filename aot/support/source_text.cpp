// The encoding is told by a byte-order mark or, without one, by which bytes of the first two
// characters are zero: text in our languages starts with ASCII.
#include "aot/support/source_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "aot/support/unicode.hpp"

namespace aot::support {
namespace {

using namespace std::string_view_literals;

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
    if (value >> 10 == 0xD800 >> 10 && index + 1 < count) {
      const char32_t low = encoding.unit(bytes, ++index);
      if (low >> 10 == 0xDC00 >> 10) value = 0x10000 + ((value & 0x3FF) << 10 | (low & 0x3FF));
    }
    if (!is_scalar_value(value)) throw broken("holds a value that is no character");
    append_utf8(text, value);
  }
  if (bytes.size() % encoding.unit_size != 0) throw broken("ends in the middle of a character");
  return text;
}

std::string decode(const std::string& file, std::string bytes) {
  const auto* wide = std::find_if(kWideEncodings.begin(), kWideEncodings.end(),
                                  [&](const WideEncoding& each) { return each.fits(bytes); });
  std::string text =
      wide == kWideEncodings.end() ? std::move(bytes) : transcode(file, bytes, *wide);
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  if (text.starts_with(kMark)) text.erase(0, kMark.size());
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS.
  if (text.find('\n') == std::string::npos) std::replace(text.begin(), text.end(), '\r', '\n');
  return text;
}

uint32_t count_code_points(std::string_view text) {
  uint32_t count = 0;
  for (; !text.empty(); ++count) text.remove_prefix(first_code_point(text).size);
  return count;
}

// Shows the part of `line` around the marked bytes. Tabs go in the marker too, so that it lines up.
void add_excerpt(Location& location, std::string_view line, size_t first, size_t last) {
  constexpr size_t kContext = 100;
  const size_t from = first > kContext ? code_point_start(line, first - kContext) : 0;
  const size_t to = code_point_start(line, std::min(line.size(), first + kContext));
  if (from != 0) {
    location.excerpt = "...";
    location.marker = "   ";
  }
  size_t underlined = 0;
  for (size_t offset = from; offset < to;) {
    const std::string_view next = line.substr(offset, first_code_point(line.substr(offset)).size);
    const bool is_tab = next == "\t";
    const std::string shown = is_tab ? "\t" : printable(next);
    location.excerpt += shown;
    if (offset < first) {
      location.marker.append(count_code_points(shown), is_tab ? '\t' : ' ');
    } else if (offset < last) {
      underlined += count_code_points(shown);
    }
    offset += next.size();
  }
  if (to != line.size()) location.excerpt += "...";
  location.marker += '^' + std::string(std::max<size_t>(underlined, 1) - 1, '~');
}

}  // namespace

SourceText::SourceText(std::string name, std::string bytes)
    : name_(std::move(name)), text_(decode(name_, std::move(bytes))) {}

Location SourceText::locate(Span span) const {
  const std::string_view before = text().substr(0, span.offset);
  const size_t line_start = before.rfind('\n') + 1;  // Zero if there is no line break.
  std::string_view line = text().substr(line_start, text().find('\n', line_start) - line_start);
  if (line.ends_with('\r')) line.remove_suffix(1);
  const size_t first = std::min(before.size() - line_start, line.size());

  Location location{name_};
  location.line = static_cast<uint32_t>(std::count(before.begin(), before.end(), '\n') + 1);
  location.column = count_code_points(line.substr(0, first)) + 1;
  add_excerpt(location, line, first, first + span.size);
  return location;
}

}  // namespace aot::support
