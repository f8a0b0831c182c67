// The first character of an operand tells its kind.

#include "aot/svm/operands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <span>
#include <utility>

#include "aot/support/unicode.hpp"
#include "aot/svm/program.hpp"
#include "runtime-lib/text/utf8.hpp"

namespace aot::svm {
namespace {

using support::quote;
using support::Scanner;

// Unicode's blocks of punctuation and symbols, which hold the curly quotes and the dashes.
constexpr char32_t kFirstSymbol = 0x2000;
constexpr char32_t kLastSymbol = 0x2BFF;

bool is_digit(char32_t letter) {
  return letter >= '0' && letter <= '9';
}

bool is_name_letter(support::CodePoint letter) {
  const char32_t value = letter.value;
  const auto is_within = [&](char32_t low, char32_t high) { return value >= low && value <= high; };
  if (runtime::text::is_ascii(value)) {
    return is_digit(value) || value == '_' || is_within('a', 'z') || is_within('A', 'Z');
  }
  return letter.valid && !support::is_blank(value) && !support::is_control(value) &&
         !is_within(kFirstSymbol, kLastSymbol);
}

int take_base(std::string_view& digits) {
  for (const auto& [prefix, base] : {std::pair{"0x", 16}, {"0o", 8}, {"0b", 2}}) {
    if (!support::equal_ignoring_case(digits.substr(0, 2), prefix)) continue;
    digits.remove_prefix(2);
    return base;
  }
  return 10;
}

Operand read_integer(Scanner& scanner) {
  Operand operand{Operand::Kind::Integer, scanner.word()};
  std::string_view digits = operand.text.substr(operand.is_negative() ? 1 : 0);
  const int base = take_base(digits);
  const std::optional<uint64_t> magnitude = support::parse_digits(digits, base);
  if (!magnitude || (operand.is_negative() && *magnitude > uint64_t{1} << 63)) {
    const bool is_fraction = digits.find('.') != std::string_view::npos;
    scanner.fail(
        operand.text,
        fmt::format("expected an integer that fits in 64 bits, found {}{}", quote(operand.text),
                    is_fraction ? "; push the bits of a float as u32 or u64" : ""));
  }
  operand.bits = operand.is_negative() ? 0 - *magnitude : *magnitude;
  return operand;
}

char unescaped(char letter) {
  switch (letter) {
    case 'n': return '\n';
    case 'r': return '\r';
    case 't': return '\t';
    case '0': return '\0';
    default: return letter;
  }
}

// It may run over several lines, whose breaks it then holds as LF.
Operand read_quoted(Scanner& scanner, Operand::Kind kind) {
  const std::string_view rest = scanner.rest();
  const std::string_view mark = rest.substr(0, 1);
  const std::string_view within = kind == Operand::Kind::Char ? scanner.rest_of_line() : rest;
  std::string content;
  size_t end = 1;
  for (; end < within.size() && rest[end] != mark.front(); ++end) {
    const bool is_escape = rest[end] == '\\' && end + 1 < within.size();
    if (is_escape) ++end;
    if (rest.substr(end).starts_with("\r\n")) ++end;
    content += is_escape ? unescaped(rest[end]) : rest[end];
  }
  if (end >= within.size()) scanner.fail(mark, fmt::format("this {} is never closed", mark));
  Operand operand{.kind = kind, .text = scanner.take(end + 1), .content = std::move(content)};
  scanner.require_utf8(operand.text);
  return operand;
}

Operand read_char(Scanner& scanner) {
  Operand operand = read_quoted(scanner, Operand::Kind::Char);
  const std::string& content = operand.content;
  if (content.empty() || support::first_code_point(content).size != content.size()) {
    scanner.fail(operand.text, "expected exactly one character between single quotes");
  }
  operand.bits = support::first_code_point(content).value;
  return operand;
}

Operand read_marked_name(Scanner& scanner, Operand::Kind kind) {
  const std::string_view mark = scanner.rest().substr(0, 1);
  const size_t size = leading_name(scanner.rest().substr(1)).size();
  if (size == 0) scanner.fail(mark, fmt::format("expected a name right after {}", quote(mark)));
  return {kind, scanner.take(1 + size)};
}

Operand read_operand(Scanner& scanner) {
  using enum Operand::Kind;
  const char first = scanner.peek();
  if (first == '%') return read_marked_name(scanner, Register);
  if (first == '.') return read_marked_name(scanner, Label);
  if (first == '"') return read_quoted(scanner, String);
  if (first == '\'') return read_char(scanner);
  if (first == '-' || is_digit(first)) return read_integer(scanner);
  const std::string_view name = scanner.take(leading_name(scanner.rest()).size());
  if (name.empty()) scanner.fail_expected("an operand");
  const bool is_true = support::equal_ignoring_case(name, "true");
  return {is_true || support::equal_ignoring_case(name, "false") ? Bool : Name, name, is_true};
}

uint8_t index_in(std::span<const std::string_view> names, std::string_view what,
                 const Operand& operand, const Scanner& scanner) {
  const std::string word = support::to_lower(operand.name());
  const auto found = std::ranges::find(names, word);
  if (found != names.end()) return found - names.begin();
  std::string known;
  for (const std::string_view name : names) {
    if (!name.empty()) known += fmt::format("{}{}", known.empty() ? "" : ", ", name);
  }
  scanner.fail(operand.text,
               fmt::format("unknown {} {}; expected one of: {}", what, quote(operand.text), known));
}

}  // namespace

std::string_view leading_name(std::string_view text) {
  size_t size = 0;
  while (size < text.size()) {
    const support::CodePoint letter = support::first_code_point(text.substr(size));
    if (!is_name_letter(letter)) break;
    size += letter.size;
  }
  return text.substr(0, size);
}

std::vector<Operand> read_operands(Scanner& scanner) {
  std::vector<Operand> operands;
  while (!scanner.at_line_end()) {
    operands.push_back(read_operand(scanner));
    if (operands.size() > kMaxOperands) {
      scanner.fail(operands.back().text,
                   fmt::format("the line is past the limit of {} operands", kMaxOperands));
    }
  }
  return operands;
}

Type type_named(const Operand& operand, const Scanner& scanner) {
  return static_cast<Type>(index_in(kTypeNames, "type", operand, scanner));
}

uint8_t register_named(const Operand& operand, const Scanner& scanner) {
  // A binary may hold any number, and its listing must be able to say so.
  const std::optional<uint64_t> number = support::parse_digits(operand.name(), 10);
  if (number && *number <= UINT8_MAX) return *number;
  return index_in(kRegisterNames, "register", operand, scanner);
}

}  // namespace aot::svm
