#include "aot/atlas/listing/scanner.hpp"

#include <fmt/core.h>

#include <optional>

#include "aot/support/spelling.hpp"
#include "aot/support/unicode.hpp"

namespace aot::atlas {
namespace {

using support::quote;

constexpr size_t kNowhere = std::string_view::npos;

std::string list_types(KindSet types) {
  std::string text;
  for (const Kind type : types) {
    text += fmt::format("{}{}", text.empty() ? "" : ", ", kind_name(type));
  }
  return text;
}

}  // namespace

// A CRLF in raw text is a line break if the line before ends so too. Otherwise the CR is data.
bool Scanner::uses_crlf() const {
  const std::string_view before = whole_text().substr(0, span_of(rest()).offset);
  const size_t line_break = before.rfind('\n');
  return line_break != kNowhere && before.substr(0, line_break).ends_with('\r');
}

std::string Scanner::raw_string() {
  const size_t close = rest().find('"', 1);
  if (close == kNowhere) fail(rest().substr(0, 1), "the string has no closing '\"'");
  const std::string_view body = rest().substr(1, close - 1);
  const bool drops_returns = body.find("\r\n") != kNowhere && uses_crlf();
  const std::string_view whole = take(close + 1);
  if (body.ends_with('\\')) {
    suspect(whole, R"(this string is raw, so \" ends it; 'str : "..."' takes escapes)");
  } else if (body.find('\n') != kNowhere) {
    suspect(whole, "this string runs on over the end of its line; is its closing '\"' missing?");
  }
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
  std::string_view body = rest().substr(1);
  while (!body.starts_with('"')) {
    if (body.empty()) fail(rest().substr(0, 1), "the string has no closing '\"'");
    if (body.starts_with('\\')) {
      support::append_utf8(text, escape(body));
      continue;
    }
    if (!body.starts_with("\r\n")) text += body.front();
    body.remove_prefix(1);
  }
  require_utf8(take(rest().size() - body.size() + 1));
  return text;
}

char32_t Scanner::escape(std::string_view& text) const {
  const size_t which = text.size() < 2 ? kNowhere : kEscapeLetters.find(text[1]);
  if (which != kNowhere) {
    text.remove_prefix(2);
    return kEscapedChars[which];
  }
  if (!text.starts_with("\\u{")) {
    fail(text.substr(0, 2), R"(unknown escape; expected \n, \r, \t, \0, \\, \" or \u{...})");
  }
  const size_t close = text.find_first_of("}\"\n");
  const bool is_closed = close != kNowhere && text[close] == '}';
  const auto value =
      is_closed ? support::parse_digits(text.substr(3, close - 3), 16) : std::nullopt;
  if (!value || !support::is_scalar_value(*value)) {
    fail(text.substr(0, is_closed ? close + 1 : 3),
         R"(expected a Unicode scalar value in hexadecimal, as in \u{20AC})");
  }
  text.remove_prefix(close + 1);
  return static_cast<char32_t>(*value);
}

char32_t Scanner::raw_char() {
  std::string_view body = rest().substr(1);
  if (body.starts_with("\r\n'")) body.remove_prefix(1);
  if (!body.empty()) {
    const support::CodePoint letter = support::first_code_point(body);
    require_utf8(body.substr(0, letter.size));
    if (body.substr(letter.size).starts_with('\'')) {
      take(rest().size() - body.size() + letter.size + 1);
      return letter.value;
    }
  }
  fail(rest().substr(0, 1),
       body.starts_with('\\') ? "a char has no escapes; write its code point, as in 'char : U+000A'"
                              : "expected exactly one character between single quotes");
}

std::string Scanner::name(size_t size) {
  if (peek() == '"') return escaped_string();
  const std::string_view text = trim_end(rest().substr(0, size));
  if (text.empty()) fail_expected("a name");
  require_utf8(text);
  return std::string(take(text.size()));
}

bool Scanner::boolean() {
  if (accept_word("true")) return true;
  if (!accept_word("false")) fail_expected("'true' or 'false'");
  return false;
}

Kind Scanner::type_named(std::string_view name, KindSet allowed, std::string_view user) const {
  const std::optional<Kind> type = kind_named(name);
  if (type && allowed.contains(*type)) return *type;
  if (type) {
    fail(name, fmt::format("{} cannot have the type {}; expected one of {}", user, quote(name),
                           list_types(allowed)));
  }
  support::Suggestion suggestion(name);
  for (const Kind each : allowed) suggestion.consider(kind_name(each));
  fail(name, fmt::format("unknown type {}{}", quote(name),
                         suggestion.best().empty() ? "; expected one of " + list_types(allowed)
                                                   : suggestion.hint()));
}

bool Scanner::at_section() const {
  if (peek() != 's' && peek() != 'S') return false;
  Scanner ahead = *this;
  return ahead.accept_word("section") && ahead.peek() == '.';
}

}  // namespace aot::atlas
