// What Atlas77 listings add to the lexical layer: quoted text, names, types and section headers.
#pragma once

#include <string>
#include <string_view>

#include "aot/atlas/kinds.hpp"
#include "aot/support/scanner.hpp"

namespace aot::atlas {

using support::parse_unsigned;
using support::trim_end;

// After a backslash, each letter stands for the char at the same index.
inline constexpr std::string_view kEscapeLetters = "nrt0\\\"";
inline constexpr std::u32string_view kEscapedChars{U"\n\r\t\0\\\"", kEscapeLetters.size()};

class Scanner : public support::Scanner {
 public:
  using support::Scanner::Scanner;

  // These start at the opening quote.
  std::string raw_string();
  std::string escaped_string();
  char32_t raw_char();

  // A name in quotes, or else the next `size` bytes without the blanks at their end.
  std::string name(size_t size);
  bool boolean();
  // The type that `name`, a part of the text, stands for. It must be one of `allowed`. `user` is
  // what takes the type, for messages.
  Kind type_named(std::string_view name, KindSet allowed, std::string_view user) const;
  // At `section .name`.
  bool at_section() const;

 private:
  bool uses_crlf() const;
  // Takes an escape off the front of `text`.
  char32_t escape(std::string_view& text) const;
};

}  // namespace aot::atlas
