// The words of SVM text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "aot/support/scanner.hpp"
#include "aot/svm/opcodes.hpp"

namespace aot::svm {

struct Operand {
  enum class Kind : uint8_t { Name, Register, Label, Bool, Integer, Char, String };

  Kind kind;
  std::string_view text;  // In the source, with any `%`, `.` or quotes.
  uint64_t bits = 0;      // Of a bool, an integer or a char.
  std::string content{};  // Of a string.

  bool is_negative() const { return text.starts_with('-'); }
  std::string_view name() const { return text.substr(kind == Kind::Name ? 0 : 1); }
};

// The letters, digits and underscores that the text starts with.
std::string_view leading_name(std::string_view text);

// These throw support::Error.

// To the end of the line.
std::vector<Operand> read_operands(support::Scanner& scanner);
Type type_named(const Operand& operand, const support::Scanner& scanner);
uint8_t register_named(const Operand& operand, const support::Scanner& scanner);

}  // namespace aot::svm
