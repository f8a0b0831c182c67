#include "aot/svm/program.hpp"

namespace aot::svm {

std::optional<Fault> certain_fault(const Instruction& instruction) {
  const Opcode opcode = instruction.opcode;
  const bool needs_register = opcode == Opcode::Move || opcode == Opcode::Register;
  if (instruction.register_number >= kRegisterNames.size() ||
      (needs_register && instruction.register_number == kNoRegister)) {
    return Fault::UnknownRegister;
  }
  if (!encoding_of(opcode).takes(instruction.type)) return Fault::WrongType;
  if (opcode == Opcode::External && instruction.number != 0) return Fault::UnknownExternal;
  return std::nullopt;
}

uint64_t from_big_endian(std::string_view bytes) {
  uint64_t bits = 0;
  for (const char byte : bytes) bits = bits << 8 | static_cast<uint8_t>(byte);
  return bits;
}

std::string to_big_endian(uint64_t bits, size_t size) {
  std::string bytes(size, '\0');
  for (; size > 0; bits >>= 8) bytes[--size] = static_cast<char>(bits);
  return bytes;
}

Type inferred_type(uint64_t bits, bool is_negative) {
  using enum Type;
  if (!is_negative) {
    return bits <= UINT8_MAX ? U8 : bits <= UINT16_MAX ? U16 : bits <= UINT32_MAX ? U32 : U64;
  }
  const auto value = static_cast<int64_t>(bits);
  return value >= INT8_MIN ? I8 : value >= INT16_MIN ? I16 : value >= INT32_MIN ? I32 : I64;
}

}  // namespace aot::svm
