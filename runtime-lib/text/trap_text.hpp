// The words of a trap's line: `trap: PHRASE: DETAILS, in FUNCTION at line N`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "runtime-lib/text/short_text.hpp"

namespace runtime::text {

enum class Trap : uint8_t {
  DivisionByZero,
  IntegerOverflow,
  IndexOutOfBounds,
  NullReference,
  TypeMismatch,
  InvalidCast,
  EmptyRange,
  InputOutput,
  StackOverflow,
  OutOfMemory,
  StackUnderflow,
  InvalidInstruction,
};

// Of a string in the details, in characters. A longer one is cut short.
inline constexpr size_t kMaxReportedLength = 512;

// A trap whose details never vary.
struct TrapText {
  Trap kind;
  std::string_view details;
};

std::string_view phrase_of(Trap trap);

// The longest is `\u{2028}`.
using EscapedCharacter = ShortText<8>;

// Removes the first character from text that is not empty, and returns it or its escape.
[[gnu::cold]] EscapedCharacter take_escaped_character(std::string_view& text);

// Passes `text` to `write` as a series of string_views, made fit for one line: control characters
// and line separators become `\n`, `\r`, `\t` or `\u{1b}`, and bytes that are not UTF-8 `\xff`.
template <class Write>
void escape_for_line(std::string_view text, Write&& write) {
  while (!text.empty()) write(take_escaped_character(text).view());
}

}  // namespace runtime::text
