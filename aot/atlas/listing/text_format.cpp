// The first line that only one of the formats could hold decides.

#include "aot/atlas/listing/text_format.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "aot/atlas/listing/scanner.hpp"

namespace aot::atlas {
namespace {

// A line of output.atlasc: `0000 LoadConst 1`.
bool at_numbered_instruction(Scanner scanner) {
  return parse_unsigned(scanner.word()).has_value() && !scanner.peek_word().empty();
}

// A line of source: `fun main() {`.
bool at_source_item(Scanner scanner) {
  constexpr std::array<std::string_view, 9> kKeywords{
      "import", "fun", "struct", "union", "enum", "extern", "public", "private", "package"};
  return std::find(kKeywords.begin(), kKeywords.end(), scanner.word()) != kKeywords.end() &&
         scanner.before_comment().find_first_of("\"({") != std::string_view::npos;
}

}  // namespace

TextFormat format_of(const support::SourceText& source) {
  Scanner scanner(source);
  for (bool after_label = false; scanner.skip_empty_lines(); scanner.skip_line()) {
    if (scanner.at_section()) return TextFormat::Listing;
    if (after_label && at_numbered_instruction(scanner)) return TextFormat::Companion;
    after_label = trim_end(scanner.rest_of_line()).ends_with(':');
    if (!after_label && at_source_item(scanner)) return TextFormat::Source;
  }
  return TextFormat::Unknown;
}

}  // namespace aot::atlas
