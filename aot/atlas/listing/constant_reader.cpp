// The first character tells a list, a string, a char or unit. Anything else starts with a word: a
// type if a colon follows, and otherwise an untyped bool or number.

#include "aot/atlas/listing/constant_reader.hpp"

#include <fmt/core.h>

#include <bit>
#include <charconv>
#include <optional>
#include <system_error>

#include "aot/atlas/limits.hpp"
#include "aot/support/unicode.hpp"

namespace aot::atlas {
namespace {

using support::quote;

// A number as it is written, apart from its sign.
struct SignedText {
  explicit SignedText(std::string_view word)
      : negative(word.starts_with('-')),
        digits(word.substr(negative || word.starts_with('+') ? 1 : 0)) {}

  bool negative;
  std::string_view digits;
};

template <typename Float, typename Bits>
std::errc parse_float(SignedText text, uint64_t& bits) {
  Float value = 0;
  if (const std::optional<uint64_t> whole = parse_unsigned(text.digits)) {
    value = static_cast<Float>(*whole);
  } else {
    const char* end = text.digits.data() + text.digits.size();
    const auto [stop, error] = std::from_chars(text.digits.data(), end, value);
    if (stop != end || text.digits.starts_with('-')) return std::errc::invalid_argument;
    if (error != std::errc()) return error;
  }
  bits = std::bit_cast<Bits>(text.negative ? -value : value);
  return {};
}

std::errc parse_float(Kind type, std::string_view word, uint64_t& bits) {
  return type == Kind::Float32 ? parse_float<float, uint32_t>(SignedText(word), bits)
                               : parse_float<double, uint64_t>(SignedText(word), bits);
}

// Such as 007, 0x1F or a row of digits too long for 64 bits.
bool spells_integer(std::string_view digits) {
  const bool is_hexadecimal = support::equal_ignoring_case(digits.substr(0, 2), "0x");
  digits.remove_prefix(is_hexadecimal ? 2 : 0);
  return !digits.empty() &&
         digits.find_first_not_of(is_hexadecimal ? "0123456789abcdefABCDEF" : "0123456789") ==
             std::string_view::npos;
}

}  // namespace

Constant ConstantReader::read(uint32_t depth) {
  if (++count_ > kMaxConstants) {
    scanner_.fail(scanner_.peek_word(), support::too_many("constants", kMaxConstants));
  }
  switch (scanner_.peek()) {
    case '[': return read_list(depth);
    case '"': return {Kind::String, 0, scanner_.raw_string()};
    case '\'': return {Kind::Char, scanner_.raw_char()};
    case '(': return read_typed("unit");
    default: break;
  }
  const std::string_view word = scanner_.word();
  if (word.empty()) scanner_.fail_expected("a constant");
  return scanner_.accept(":") ? read_typed(word) : read_untyped(word);
}

Constant ConstantReader::read_list(uint32_t depth) {
  const std::string_view bracket = scanner_.take(1);
  if (depth == kMaxNesting) {
    scanner_.fail(bracket, fmt::format("lists nest deeper than the limit of {}", kMaxNesting));
  }
  Constant list{Kind::Array};
  while (!scanner_.accept("]")) {
    if (scanner_.at_line_end()) {
      if (!scanner_.skip_empty_lines()) scanner_.fail(bracket, "the list has no closing ']'");
      continue;
    }
    list.elements.push_back(read(depth + 1));
    if (scanner_.accept(",")) continue;
    // Only the closing bracket may stand on a later line without a comma before it.
    Scanner ahead = scanner_;
    if (!ahead.skip_empty_lines() || ahead.peek() != ']') scanner_.fail_expected("',' or ']'");
  }
  return list;
}

Constant ConstantReader::read_typed(std::string_view type_name) {
  const Kind type =
      scanner_.type_named(type_name, kValueTypes | KindSet{Kind::Function}, "a constant");
  switch (type) {
    case Kind::Unit:
      scanner_.expect("(");
      scanner_.expect(")");
      return {};
    case Kind::Bool: return {type, scanner_.boolean() ? 1U : 0U};
    case Kind::Char: return {type, read_char()};
    case Kind::Function:
      scanner_.accept("@");
      return {type, scanner_.number("a function number", kMaxOperand)};
    case Kind::String:
      if (scanner_.peek() != '"') scanner_.fail_expected("a string in double quotes");
      return {type, 0,
              support::equal_ignoring_case(type_name, "str") ? scanner_.escaped_string()
                                                             : scanner_.raw_string()};
    default: return {type, is_float(type) ? read_float(type) : read_integer(type)};
  }
}

Constant ConstantReader::read_untyped(std::string_view word) {
  if (support::equal_ignoring_case(word, "true")) return {Kind::Bool, 1};
  if (support::equal_ignoring_case(word, "false")) return {Kind::Bool, 0};
  const SignedText text(word);
  if (const std::optional<uint64_t> magnitude = parse_unsigned(text.digits)) {
    if (!text.negative) return {Kind::Whole, *magnitude};
    if (static_cast<int64_t>(-*magnitude) < 0) return {Kind::NegativeWhole, -*magnitude};
  }
  Constant constant{Kind::Float64};
  const std::errc error = parse_float(constant.kind, word, constant.bits);
  if (error == std::errc()) return constant;
  if (error == std::errc::result_out_of_range || spells_integer(text.digits)) {
    scanner_.fail(word, quote(word) + " is out of the range of every number type");
  }
  if (kind_named(word)) scanner_.fail_expected("':' after the type");
  scanner_.fail(word, "expected a constant, found " + quote(word));
}

char32_t ConstantReader::read_char() {
  if (scanner_.peek() == '\'') return scanner_.raw_char();
  const std::string_view word = scanner_.peek_word();
  const bool is_code_point = support::equal_ignoring_case(word.substr(0, 2), "U+");
  const auto value = is_code_point ? support::parse_digits(word.substr(2), 16) : std::nullopt;
  if (!value) scanner_.fail_expected("a char, such as 'c' or U+000A");
  if (!support::is_scalar_value(*value)) {
    scanner_.fail(word, quote(word) + " is not a Unicode scalar value");
  }
  scanner_.word();
  return static_cast<char32_t>(*value);
}

uint64_t ConstantReader::read_integer(Kind type) {
  const SignedText text(scanner_.peek_word());
  if (!spells_integer(text.digits)) scanner_.fail_expected("an integer");
  const std::string_view word = scanner_.word();
  const uint64_t highest = UINT64_MAX >> (64 - bit_width(type) + (is_signed(type) ? 1 : 0));
  const uint64_t most_negative = is_signed(type) ? highest + 1 : 0;
  const std::optional<uint64_t> magnitude = parse_unsigned(text.digits);
  if (!magnitude || *magnitude > (text.negative ? most_negative : highest)) {
    scanner_.fail(
        word, fmt::format("{} is out of the range of {}, {} to {}", quote(word), kind_name(type),
                          static_cast<int64_t>(-most_negative), highest));
  }
  return text.negative ? -*magnitude : *magnitude;
}

uint64_t ConstantReader::read_float(Kind type) {
  const std::string_view word = scanner_.peek_word();
  uint64_t bits = 0;
  const std::errc error = parse_float(type, word, bits);
  if (error == std::errc::result_out_of_range) {
    scanner_.fail(word, fmt::format("{} is out of the range of {}", quote(word), kind_name(type)));
  }
  if (error != std::errc()) scanner_.fail_expected("a number");
  scanner_.word();
  return bits;
}

}  // namespace aot::atlas
