// An SVM program, where its readers, writers, interpreter and translation meet.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "aot/svm/opcodes.hpp"

namespace aot::svm {

inline constexpr uint32_t kMaxInstructions = 1 << 22;
inline constexpr uint32_t kMaxLabels = 1 << 20;
inline constexpr uint32_t kMaxPushSize = 1 << 20;  // In bytes.
inline constexpr uint32_t kMaxOperands = 1 << 20;  // On one line of text.

// What traps and debuggers call the program, which has no functions.
inline constexpr std::string_view kFunctionName = "main";

// Which fields matter follows from the opcode's Layout.
struct Instruction {
  Opcode opcode = Opcode::Nop;
  Type type = Type::U8;
  uint8_t register_number = kNoRegister;
  uint32_t line = 0;    // 0 in a binary.
  uint64_t number = 0;  // Or the address.
  std::string data{};   // The value or values, as they would lie on the stack.
};

struct Program {
  std::string source_name;  // The text that lines refer to.
  std::vector<Instruction> code;
};

// Of an instruction that traps whenever it runs. The real VM loads those, so they are no error.
std::optional<Fault> certain_fault(const Instruction& instruction);

// At most eight bytes.
uint64_t from_big_endian(std::string_view bytes);
std::string to_big_endian(uint64_t bits, size_t size);

// The narrowest type for a number in text.
Type inferred_type(uint64_t bits, bool is_negative);

}  // namespace aot::svm
