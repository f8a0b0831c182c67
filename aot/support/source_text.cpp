// A place is a span of bytes until a message needs it; only then are lines and columns counted.

#include "aot/support/source_text.hpp"

#include <algorithm>
#include <utility>

#include "aot/support/encodings.hpp"
#include "aot/support/unicode.hpp"

namespace aot::support {
namespace {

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
    : name_(std::move(name)), text_(decode_text(name_, std::move(bytes))) {}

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
