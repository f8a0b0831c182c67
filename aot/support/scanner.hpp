// The lexical layer of listings: blanks, comments, words and numbers.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "aot/support/diagnostics.hpp"
#include "aot/support/source_text.hpp"

namespace aot::support {

// Digits only, and no more than 64 bits.
std::optional<uint64_t> parse_digits(std::string_view digits, int base);
// Decimal with any leading zeros, or hexadecimal after 0x. Nothing else, and no more than 64 bits.
std::optional<uint64_t> parse_unsigned(std::string_view digits);
// Text without the blanks at its end.
std::string_view trim_end(std::string_view text);

// A cursor that is always past any blanks. Text that it returns is a view into the source, which
// is how errors are located. Errors are thrown as Error.
class Scanner {
 public:
  explicit Scanner(const SourceText& source);

  // Calls `read_line` at each line that holds more than a comment, and expects it to consume that
  // much. If it throws, the error is recorded and reading goes on at the next line.
  template <typename LineReader>
  void for_each_line(Diagnostics& diagnostics, const LineReader& read_line) {
    for (; skip_empty_lines(); skip_line()) {
      try {
        read_line();
        expect_line_end();
      } catch (const Error& error) {
        diagnostics.add(error);
      }
    }
  }
  // False at the end of the text.
  bool skip_empty_lines();
  void skip_line();

  uint32_t line() const { return line_; }
  std::string_view rest() const { return rest_; }
  std::string_view rest_of_line() const;
  std::string_view before_comment() const;  // The rest of the line, without a comment.
  char peek() const { return rest_.empty() ? '\0' : rest_.front(); }
  bool at_line_end() const;  // Or at a comment.

  std::string_view take(size_t size);
  // Ignores letter case.
  bool accept(std::string_view text);
  void expect(std::string_view text);
  void expect_line_end() const;
  // Letters, digits and `_ . + -`; empty if there are none.
  std::string_view peek_word() const;
  std::string_view word() { return take(peek_word().size()); }
  bool accept_word(std::string_view keyword);
  // `what` names the number in messages: `a slot number`.
  uint32_t number(std::string_view what, uint32_t limit);

  Span span_of(std::string_view text) const;
  // From `start`, an earlier rest(), to the last text taken.
  std::string_view since(std::string_view start) const;
  Location locate(std::string_view text) const { return source_.locate(span_of(text)); }
  void require_utf8(std::string_view text) const;
  [[noreturn]] void fail(std::string_view text, std::string message) const;
  [[noreturn]] void fail_expected(std::string_view what) const;

 protected:
  std::string_view whole_text() const { return source_.text(); }
  // Any error in the rest of this line gets a note about `text`, which may be its cause.
  void suspect(std::string_view text, std::string_view advice) { suspect_ = {text, advice}; }

 private:
  struct Suspect {
    std::string_view text;
    std::string_view advice;
  };

  void skip_blanks();

  const SourceText& source_;
  std::string_view rest_;
  uint32_t line_ = 1;
  Suspect suspect_;
};

}  // namespace aot::support
