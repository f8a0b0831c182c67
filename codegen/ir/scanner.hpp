#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "codegen/ir/opcode.hpp"

namespace codegen::ir {

// Takes tokens from one line of the IR's text. Failures throw std::runtime_error.
class Scanner {
 public:
  Scanner(std::string_view line, size_t line_number) : rest_(line), line_number_(line_number) {}

  // The next token's first character, or 0 at the end.
  char peek();
  bool at_end() { return peek() == 0; }
  // A token is a whole word, or punctuation.
  bool accept(std::string_view token);
  void expect(std::string_view token);
  void expect_end();

  template <typename Enum>
  std::optional<Enum> accept_one_of(std::span<const std::string_view> names) {
    for (size_t index = 0; index < names.size(); ++index) {
      if (accept(names[index])) return static_cast<Enum>(index);
    }
    return std::nullopt;
  }

  template <typename Enum>
  Enum one_of(std::span<const std::string_view> names, std::string_view what) {
    if (const std::optional<Enum> found = accept_one_of<Enum>(names)) return *found;
    fail_expecting(what);
  }

  // One or more items, with commas between them.
  template <typename ReadItem>
  void list(ReadItem read_item) {
    do read_item();
    while (accept(","));
  }
  // Any number of items. Reads nothing unless a parenthesis follows.
  template <typename ReadItem>
  void parenthesised_list(ReadItem read_item) {
    if (!accept("(") || accept(")")) return;
    list(read_item);
    expect(")");
  }

  Type type();
  std::string_view word();
  std::string quoted();
  std::string symbol();  // @word or @"quoted"
  std::string_view number();
  int64_t integer() { return to_integer(number()); }
  int64_t to_integer(std::string_view digits) const;
  template <typename Float>
  Float to_float(std::string_view digits) const;
  uint32_t numbered(char prefix);  // Such as r12.

  [[noreturn]] void fail(std::string_view message) const;
  [[noreturn]] void fail_expecting(std::string_view what);

 private:
  std::string_view take(size_t length);

  std::string_view rest_;
  size_t line_number_;
};

}  // namespace codegen::ir
