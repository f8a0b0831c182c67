// From one mnemonic and its operands to instructions, encoded as the real assembler does.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "aot/svm/operands.hpp"
#include "aot/svm/program.hpp"

namespace aot::svm {

// Where a label's address is to be filled in.
struct LabelUse {
  std::string_view text;  // In the source, with its dot.
  size_t instruction;
  std::optional<size_t> data_offset;  // None for the instruction's number.
};

struct Assembly {
  std::vector<Instruction> code;
  std::vector<LabelUse> label_uses;
};

// TYPE is the one mnemonic that is not an opcode's.
inline constexpr std::string_view kTypeMnemonic = "TYPE";

// Reads a statement to the end of its line. Throws support::Error.
void assemble_statement(support::Scanner& scanner, Assembly& assembly);

}  // namespace aot::svm
