// An Atto program, as its file holds it.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "aot/atto/opcodes.hpp"

namespace aot::atto {

// The main code or a function. Any of its words may be run as an instruction, operands too.
struct Code {
  std::string name;
  std::vector<int32_t> words;
  std::vector<uint32_t> lines{};  // Of each word, in the listing.
  uint32_t heading_line = 0;

  uint32_t size() const { return words.size(); }
};

inline constexpr uint32_t kMainCode = 0;

struct Function {
  uint32_t code;  // Index in Program::codes.
};

using Constant = std::variant<std::monostate, long double, std::string, bool, Function>;

inline constexpr int32_t kNullConstant = -1;

struct Instruction {
  Opcode opcode;
  int32_t operand = 0;  // An index that is in range, or kNullConstant.
};

struct Program {
  std::string source_name;
  std::vector<Constant> constants;
  uint32_t variable_count = 0;
  std::vector<Code> codes;

  // Invalid for whatever is sure to fail: an unknown word, or an operand that is missing or out of
  // range. Only the main code has constants and variables.
  Instruction decode(uint32_t code, uint32_t word) const {
    const std::vector<int32_t>& words = codes[code].words;
    if (words[word] < 0 || words[word] >= static_cast<int32_t>(Opcode::Invalid)) {
      return {Opcode::Invalid};
    }
    const auto opcode = static_cast<Opcode>(words[word]);
    if (info(opcode).words == 1) return {opcode};
    if (word + 1 == words.size()) return {Opcode::Invalid};
    const int32_t operand = words[word + 1];
    if (opcode == Opcode::PushConst && operand < 0) return {opcode, kNullConstant};
    const size_t count = opcode == Opcode::PushConst ? constants.size() : variable_count;
    if (code != kMainCode || static_cast<uint32_t>(operand) >= count) return {Opcode::Invalid};
    return {opcode, operand};
  }
};

// Whether any word is that of READLINE. Operands count, since a jump may land on one.
bool may_read_input(const Program& program);

}  // namespace aot::atto
