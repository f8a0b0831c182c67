#include "codegen/ir/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>

#include "codegen/ir/syntax.hpp"

namespace codegen::ir {

char Scanner::peek() {
  take(rest_.find_first_not_of(" \t\r"));
  return rest_.empty() || rest_.front() == ';' ? '\0' : rest_.front();
}

std::string_view Scanner::take(size_t length) {
  const std::string_view taken = rest_.substr(0, length);
  rest_.remove_prefix(taken.size());
  return taken;
}

bool Scanner::accept(std::string_view token) {
  if (at_end() || !rest_.starts_with(token)) return false;
  const bool word_goes_on = is_name_character(token.back()) && rest_.size() > token.size() &&
                            is_name_character(rest_[token.size()]);
  if (!word_goes_on) take(token.size());
  return !word_goes_on;
}

void Scanner::expect(std::string_view token) {
  if (!accept(token)) fail_expecting(fmt::format("'{}'", token));
}

void Scanner::expect_end() {
  if (!at_end()) fail_expecting("the end of the line");
}

Type Scanner::type() {
  return one_of<Type>(kTypeNames, "a type");
}

std::string_view Scanner::word() {
  if (!is_name_character(peek())) fail_expecting("a name");
  return take(std::ranges::find_if_not(rest_, is_name_character) - rest_.begin());
}

std::string Scanner::quoted() {
  expect("\"");
  std::string text;
  while (!rest_.starts_with('"')) {
    if (rest_.empty()) fail_expecting("a closing quote");
    const char c = take(1).front();
    text += c == '\\' ? static_cast<char>(to_integer("0x" + std::string(take(2)))) : c;
  }
  take(1);
  return text;
}

std::string Scanner::symbol() {
  expect("@");
  return peek() == '"' ? quoted() : std::string(word());
}

std::string_view Scanner::number() {
  if (peek() != '-' && (peek() < '0' || peek() > '9')) fail_expecting("a number");
  const auto is_exponent_sign = [&](size_t at) {
    return rest_[at - 1] == 'e' && (rest_[at] == '+' || rest_[at] == '-');
  };
  size_t end = 1;
  while (end < rest_.size() && (is_name_character(rest_[end]) || is_exponent_sign(end))) ++end;
  return take(end);
}

int64_t Scanner::to_integer(std::string_view digits) const {
  const char* const end = digits.data() + digits.size();
  int64_t decimal = 0;
  uint64_t hexadecimal = 0;
  const bool is_hexadecimal = digits.starts_with("0x");
  const auto [stop, error] = is_hexadecimal
                                 ? std::from_chars(digits.data() + 2, end, hexadecimal, 16)
                                 : std::from_chars(digits.data(), end, decimal);
  if (error != std::errc() || stop != end) fail(fmt::format("'{}' is not an integer", digits));
  return is_hexadecimal ? static_cast<int64_t>(hexadecimal) : decimal;
}

template <typename Float>
Float Scanner::to_float(std::string_view digits) const {
  const char* const end = digits.data() + digits.size();
  Float value = 0;
  const auto [stop, error] = std::from_chars(digits.data(), end, value);
  if (error != std::errc() || stop != end) fail(fmt::format("'{}' is not a float", digits));
  return value;
}
template float Scanner::to_float(std::string_view) const;
template double Scanner::to_float(std::string_view) const;

uint32_t Scanner::numbered(char prefix) {
  if (peek() != prefix) fail_expecting(fmt::format("{}0, {}1, ...", prefix, prefix));
  return static_cast<uint32_t>(to_integer(word().substr(1)));
}

void Scanner::fail(std::string_view message) const {
  throw std::runtime_error(fmt::format("line {}: {}", line_number_, message));
}

void Scanner::fail_expecting(std::string_view what) {
  if (at_end()) fail(fmt::format("expected {}", what));
  fail(fmt::format("expected {}, found '{}'", what, rest_));
}

}  // namespace codegen::ir
