// The constants, one a line; the number of variables; then the main code and each function, as
// they read from their first word.

#include "aot/atto/listing.hpp"

#include <fmt/core.h>

#include <variant>
#include <vector>

#include "aot/support/diagnostics.hpp"
#include "aot/support/unicode.hpp"
#include "runtime-lib/atto/abi.hpp"

namespace aot::atto {
namespace {

// Of the instruction as it is written, even if it would fail.
uint32_t words_at(const Code& code, uint32_t word) {
  const auto number = static_cast<uint32_t>(code.words[word]);
  return number < std::size(kOpcodes) && word + 1 < code.size() ? kOpcodes[number].words : 1;
}

std::string constant_text(const Program& program, const Constant& constant) {
  if (const auto* number = std::get_if<long double>(&constant)) return fmt::format("{}", *number);
  if (const auto* truth = std::get_if<bool>(&constant)) return *truth ? "true" : "false";
  if (const auto* callee = std::get_if<Function>(&constant)) {
    return program.codes[callee->code].name;
  }
  const auto* text = std::get_if<std::string>(&constant);
  return text != nullptr ? '"' + support::printable(*text) + '"' : "null";
}

// Where a constant that was pushed just before `next` sends a JMP, in either usual form of branch.
std::string jump_note(const Program& program, long double offset, uint32_t next) {
  const uint32_t size = program.codes[kMainCode].size();
  const auto has = [&](uint32_t word, Opcode opcode) {
    return word < size && program.decode(kMainCode, word).opcode == opcode;
  };
  const uint32_t jump = has(next, Opcode::Swap) && has(next + 1, Opcode::If) ? next + 2 : next;
  const int64_t distance = runtime::atto::truncated(offset);
  if (!has(jump, Opcode::Jmp) || distance < -int64_t{size} || distance >= size) return "";
  return fmt::format(" (to word {})", jump + 1 + distance);
}

std::string note_on(const Program& program, uint32_t code, uint32_t word) {
  const auto [opcode, operand] = program.decode(code, word);
  if (opcode == Opcode::Invalid) return "  ; fails if it is run";
  if (opcode != Opcode::PushConst) return "";
  if (operand == kNullConstant) return "  ; null";
  const Constant& constant = program.constants[operand];
  if (const auto* text = std::get_if<std::string>(&constant)) {
    constexpr size_t kLongestShown = 60;
    if (text->size() > kLongestShown) return "  ; " + support::count_of(text->size(), "byte");
  }
  const auto* number = std::get_if<long double>(&constant);
  return "  ; " + constant_text(program, constant) +
         (number != nullptr ? jump_note(program, *number, word + 2) : "");
}

}  // namespace

std::string instruction_text(const Program& program, uint32_t code, uint32_t word) {
  const std::vector<int32_t>& words = program.codes[code].words;
  const auto number = static_cast<uint32_t>(words[word]);
  std::string text = number < static_cast<uint32_t>(Opcode::Invalid)
                         ? std::string(kOpcodes[number].name)
                         : std::to_string(words[word]);
  if (words_at(program.codes[code], word) == 2) text += fmt::format(" {}", words[word + 1]);
  return text + note_on(program, code, word);
}

std::string write_listing(const Program& program) {
  std::string text = fmt::format("constants {}\n", program.constants.size());
  for (size_t index = 0; index < program.constants.size(); ++index) {
    text += fmt::format("{:4}  {}\n", index, constant_text(program, program.constants[index]));
  }
  text += fmt::format("vars {}\n", program.variable_count);
  for (uint32_t index = 0; index < program.codes.size(); ++index) {
    const Code& code = program.codes[index];
    text += fmt::format("{} {}\n", index == kMainCode ? "code" : code.name, code.size());
    for (uint32_t word = 0; word < code.size(); word += words_at(code, word)) {
      text += fmt::format("{:4}  {}\n", word, instruction_text(program, index, word));
    }
  }
  return text;
}

void number_lines(Program& program) {
  uint32_t line = program.constants.size() + 2;  // With the lines `constants` and `vars`.
  for (Code& code : program.codes) {
    code.heading_line = ++line;
    while (code.lines.size() < code.size()) {
      code.lines.insert(code.lines.end(), words_at(code, code.lines.size()), ++line);
    }
  }
}

}  // namespace aot::atto
