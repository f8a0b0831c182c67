#include "aot/support/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>
#include <vector>

#include "aot/support/unicode.hpp"

namespace aot::support {
namespace {

constexpr size_t kNowhere = std::string_view::npos;

// Such as `ESC [1;31m`, in a listing that was captured from a terminal.
size_t colour_code_size(std::string_view text) {
  if (!text.starts_with("\033[")) return 0;
  const size_t last = text.find_first_not_of("0123456789;", 2);
  return last != kNowhere && text[last] == 'm' ? last + 1 : 0;
}

// The size of the blank that the text starts with, or zero. The lone byte A0, which is the
// no-break space of the legacy code pages, is one too.
size_t blank_size(std::string_view text) {
  if (text.empty() || (text.front() > ' ' && text.front() <= '~')) return 0;
  if (text.front() == ' ' || text.front() == '\t' || text.front() == '\r') return 1;
  const CodePoint next = first_code_point(text);
  return is_blank(next.value) ? next.size : colour_code_size(text);
}

bool starts_comment(std::string_view text) {
  return text.starts_with(';') || text.starts_with("//");
}

bool is_word_letter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
         (letter >= '0' && letter <= '9') || letter == '_' || letter == '.' || letter == '+' ||
         letter == '-';
}

// Why a character that looks right is not.
std::string explain_look_alike(CodePoint found) {
  if (!found.valid) return "; the file is not in UTF-8 here";
  if (is_curly_quote(found.value)) return "; use straight quotes, not curly ones";
  if (is_dash(found.value)) return "; use the ASCII '-', not a dash";
  return "";
}

}  // namespace

std::optional<uint64_t> parse_digits(std::string_view digits, int base) {
  uint64_t value = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value, base);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

std::optional<uint64_t> parse_unsigned(std::string_view digits) {
  const bool is_hexadecimal = digits.starts_with("0x") || digits.starts_with("0X");
  return is_hexadecimal ? parse_digits(digits.substr(2), 16) : parse_digits(digits, 10);
}

std::string_view trim_end(std::string_view text) {
  size_t end = 0;
  for (size_t offset = 0; offset < text.size();) {
    const std::string_view rest = text.substr(offset);
    const size_t blank = blank_size(rest);
    offset += blank != 0 ? blank : first_code_point(rest).size;
    if (blank == 0) end = offset;
  }
  return text.substr(0, end);
}

Scanner::Scanner(const SourceText& source) : source_(source), rest_(source.text()) {
  skip_blanks();
}

void Scanner::skip_blanks() {
  while (const size_t size = blank_size(rest_)) rest_.remove_prefix(size);
}

bool Scanner::skip_empty_lines() {
  // A Markdown fence comes along when a listing is copied from a document.
  while (!rest_.empty() && (at_line_end() || rest_.starts_with("```"))) skip_line();
  return !rest_.empty();
}

void Scanner::skip_line() {
  suspect_ = {};
  take(rest_of_line().size() + 1);
}

std::string_view Scanner::rest_of_line() const {
  return rest_.substr(0, rest_.find('\n'));
}

std::string_view Scanner::before_comment() const {
  const std::string_view line = rest_of_line();
  size_t size = 0;
  while (size < line.size() && !starts_comment(line.substr(size))) {
    size += std::max<size_t>(colour_code_size(line.substr(size)), 1);
  }
  return trim_end(line.substr(0, size));
}

bool Scanner::at_line_end() const {
  return rest_.empty() || peek() == '\n' || starts_comment(rest_);
}

std::string_view Scanner::take(size_t size) {
  const std::string_view text = rest_.substr(0, size);
  line_ += static_cast<uint32_t>(std::count(text.begin(), text.end(), '\n'));
  rest_.remove_prefix(text.size());
  skip_blanks();
  return text;
}

bool Scanner::accept(std::string_view text) {
  if (!equal_ignoring_case(rest_.substr(0, text.size()), text)) return false;
  take(text.size());
  return true;
}

void Scanner::expect(std::string_view text) {
  if (!accept(text)) fail_expected(quote(text));
}

void Scanner::expect_line_end() const {
  if (!at_line_end()) fail_expected("the end of the line");
}

std::string_view Scanner::peek_word() const {
  return {rest_.begin(), std::find_if_not(rest_.begin(), rest_.end(), is_word_letter)};
}

bool Scanner::accept_word(std::string_view keyword) {
  return peek_word().size() == keyword.size() && accept(keyword);
}

uint32_t Scanner::number(std::string_view what, uint32_t limit) {
  const std::string_view digits = peek_word();
  const std::optional<uint64_t> value = parse_unsigned(digits);
  const bool is_huge =
      !digits.empty() && !value && digits.find_first_not_of("0123456789") == kNowhere;
  if (is_huge || value > limit) {
    fail(digits, fmt::format("{} is past the limit of {} for {}", quote(digits), limit, what));
  }
  if (!value) fail_expected(what);
  take(digits.size());
  return static_cast<uint32_t>(*value);
}

void Scanner::require_utf8(std::string_view text) const {
  const size_t offset = find_invalid_utf8(text);
  if (offset == kNowhere) return;
  fail(text.substr(offset, 1),
       fmt::format("the byte 0x{:02X} is not UTF-8, and its meaning depends on a code page; save "
                   "the file as UTF-8",
                   static_cast<unsigned char>(text[offset])));
}

Span Scanner::span_of(std::string_view text) const {
  return {static_cast<uint32_t>(text.data() - source_.text().data()),
          static_cast<uint32_t>(text.size())};
}

std::string_view Scanner::since(std::string_view start) const {
  return trim_end(start.substr(0, start.size() - rest_.size()));
}

void Scanner::fail(std::string_view text, std::string message) const {
  std::vector<Diagnostic> diagnostics{{Severity::Error, locate(text), std::move(message)}};
  if (!suspect_.advice.empty()) {
    diagnostics.push_back({Severity::Note, locate(suspect_.text), std::string(suspect_.advice)});
  }
  throw Error(std::move(diagnostics));
}

void Scanner::fail_expected(std::string_view what) const {
  if (at_line_end()) {
    fail(rest_.substr(0, 0), fmt::format("expected {}, found the end of the line", what));
  }
  const CodePoint next = first_code_point(rest_);
  const std::string_view found = rest_.substr(0, std::max<size_t>(peek_word().size(), next.size));
  fail(found, fmt::format("expected {}, found {}{}", what, quote(found), explain_look_alike(next)));
}

}  // namespace aot::support
