// The quoted text of Atlas77 listings.
#pragma once

#include <string>
#include <string_view>

#include "aot/support/scanner.hpp"

namespace aot::atlas {

using support::parse_unsigned;
using support::trim_end;

class Scanner : public support::Scanner {
 public:
  using support::Scanner::Scanner;

  // These start at the opening quote.
  std::string raw_string();
  std::string escaped_string();
  char32_t raw_char();
  // A name in quotes, or else the next `size` bytes without the blanks at their end.
  std::string name(size_t size);

 private:
  bool uses_crlf() const;
  char32_t escape(std::string_view& text) const;
};

}  // namespace aot::atlas
