#include "aot/atlas/listing/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "aot/support/unicode.hpp"

namespace aot::atlas {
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
  const support::CodePoint next = support::first_code_point(text);
  return support::is_blank(next.value) ? next.size : colour_code_size(text);
}

bool starts_comment(std::string_view text) {
  return text.starts_with(';') || text.starts_with("//");
}

bool is_word_letter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
         (letter >= '0' && letter <= '9') || letter == '_' || letter == '.' || letter == '+' ||
         letter == '-';
}

std::optional<uint64_t> parse_digits(std::string_view digits, int base) {
  uint64_t value = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value, base);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

// Why a character that looks right is not.
std::string explain_look_alike(support::CodePoint found) {
  if (!found.valid) return "; the file is not in UTF-8 here";
  if (found.value >= 0x2018 && found.value <= 0x201F)
    return "; use straight quotes, not curly ones";
  if ((found.value >= 0x2010 && found.value <= 0x2015) || found.value == 0x2212) {
    return "; use the ASCII '-', not a dash";
  }
  return "";
}

}  // namespace

std::optional<uint64_t> parse_unsigned(std::string_view digits) {
  const bool is_hexadecimal = digits.starts_with("0x") || digits.starts_with("0X");
  return is_hexadecimal ? parse_digits(digits.substr(2), 16) : parse_digits(digits, 10);
}

std::string_view trim_end(std::string_view text) {
  size_t end = 0;
  for (size_t offset = 0; offset < text.size();) {
    const std::string_view rest = text.substr(offset);
    const size_t blank = blank_size(rest);
    offset += blank != 0 ? blank : support::first_code_point(rest).size;
    if (blank == 0) end = offset;
  }
  return text.substr(0, end);
}

Scanner::Scanner(const support::SourceText& source) : source_(source), rest_(source.text()) {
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
  raw_string_on_line_ = {};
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
  if (!support::equal_ignoring_case(rest_.substr(0, text.size()), text)) return false;
  take(text.size());
  return true;
}

void Scanner::expect(std::string_view text) {
  if (!accept(text)) fail_expected(support::quote(text));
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
    fail(digits,
         fmt::format("{} is past the limit of {} for {}", support::quote(digits), limit, what));
  }
  if (!value) fail_expected(what);
  take(digits.size());
  return static_cast<uint32_t>(*value);
}

// A CRLF in raw text is a line break if the line before ends so too. Otherwise the CR is data.
bool Scanner::uses_crlf() const {
  const std::string_view before = source_.text().substr(0, span_of(rest_).offset);
  const size_t line_break = before.rfind('\n');
  return line_break != kNowhere && before.substr(0, line_break).ends_with('\r');
}

std::string Scanner::raw_string() {
  const size_t close = rest_.find('"', 1);
  if (close == kNowhere) fail(rest_.substr(0, 1), "the string has no closing '\"'");
  const std::string_view body = rest_.substr(1, close - 1);
  const bool drops_returns = body.find("\r\n") != kNowhere && uses_crlf();
  raw_string_on_line_ = take(close + 1);
  require_utf8(body);
  if (!drops_returns) return std::string(body);
  std::string text;
  for (size_t offset = 0; offset < body.size(); ++offset) {
    if (!body.substr(offset).starts_with("\r\n")) text += body[offset];
  }
  return text;
}

std::string Scanner::escaped_string() {
  std::string text;
  std::string_view body = rest_.substr(1);
  while (!body.starts_with('"')) {
    if (body.empty()) fail(rest_.substr(0, 1), "the string has no closing '\"'");
    if (body.starts_with('\\')) {
      support::append_utf8(text, escape(body));
      continue;
    }
    if (!body.starts_with("\r\n")) text += body.front();
    body.remove_prefix(1);
  }
  require_utf8(take(rest_.size() - body.size() + 1));
  return text;
}

char32_t Scanner::escape(std::string_view& text) const {
  constexpr std::string_view kLetters = "nrt0\\\"";
  constexpr std::u32string_view kMeanings{U"\n\r\t\0\\\"", kLetters.size()};
  if (const size_t which = text.size() < 2 ? kNowhere : kLetters.find(text[1]); which != kNowhere) {
    text.remove_prefix(2);
    return kMeanings[which];
  }
  if (!text.starts_with("\\u{")) {
    fail(text.substr(0, 2), R"(unknown escape; expected \n, \r, \t, \0, \\, \" or \u{...})");
  }
  const size_t close = text.find_first_of("}\"\n");
  const bool is_closed = close != kNowhere && text[close] == '}';
  const auto value = is_closed ? parse_digits(text.substr(3, close - 3), 16) : std::nullopt;
  if (!value || !support::is_scalar_value(*value)) {
    fail(text.substr(0, is_closed ? close + 1 : 3),
         R"(expected a Unicode scalar value in hexadecimal, as in \u{20AC})");
  }
  text.remove_prefix(close + 1);
  return static_cast<char32_t>(*value);
}

char32_t Scanner::raw_char() {
  std::string_view body = rest_.substr(1);
  if (body.starts_with("\r\n'")) body.remove_prefix(1);
  if (!body.empty()) {
    const support::CodePoint letter = support::first_code_point(body);
    require_utf8(body.substr(0, letter.size));
    if (body.substr(letter.size).starts_with('\'')) {
      take(rest_.size() - body.size() + letter.size + 1);
      return letter.value;
    }
  }
  fail(rest_.substr(0, 1),
       body.starts_with('\\') ? "a char has no escapes; write its code point, as in 'char : U+000A'"
                              : "expected exactly one character between single quotes");
}

std::string Scanner::name(size_t size) {
  if (peek() == '"') return escaped_string();
  const std::string_view text = trim_end(rest_.substr(0, size));
  if (text.empty()) fail_expected("a name");
  require_utf8(text);
  return std::string(take(text.size()));
}

void Scanner::require_utf8(std::string_view text) const {
  const size_t offset = support::find_invalid_utf8(text);
  if (offset == kNowhere) return;
  fail(text.substr(offset, 1),
       fmt::format("the byte 0x{:02X} is not UTF-8, and its meaning depends on a code page; save "
                   "the file as UTF-8",
                   static_cast<unsigned char>(text[offset])));
}

support::Span Scanner::span_of(std::string_view text) const {
  return {static_cast<uint32_t>(text.data() - source_.text().data()),
          static_cast<uint32_t>(text.size())};
}

std::string_view Scanner::since(std::string_view start) const {
  return trim_end(start.substr(0, start.size() - rest_.size()));
}

void Scanner::fail(std::string_view text, std::string message) const {
  std::vector<support::Diagnostic> diagnostics{
      {support::Severity::Error, locate(text), std::move(message)}};
  const auto note = [&](const char* advice) {
    diagnostics.push_back({support::Severity::Note, locate(raw_string_on_line_), advice});
  };
  if (raw_string_on_line_.ends_with("\\\"")) {
    note(R"(this string is raw, so \" ends it; 'str : "..."' takes escapes)");
  } else if (raw_string_on_line_.find('\n') != kNowhere) {
    note("this string runs on over the end of its line; is its closing '\"' missing?");
  }
  throw support::Error(std::move(diagnostics));
}

void Scanner::fail_expected(std::string_view what) const {
  if (at_line_end()) {
    fail(rest_.substr(0, 0), fmt::format("expected {}, found the end of the line", what));
  }
  const support::CodePoint next = support::first_code_point(rest_);
  const std::string_view found = rest_.substr(0, std::max<size_t>(peek_word().size(), next.size));
  fail(found, fmt::format("expected {}, found {}{}", what, support::quote(found),
                          explain_look_alike(next)));
}

}  // namespace aot::atlas
