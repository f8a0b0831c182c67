#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <string>

#include "codegen/x64/emission/argument.hpp"
#include "codegen/x64/machine/operations.hpp"

namespace codegen::x64 {

// An address or a distance that the linker fills in.
inline constexpr uint32_t kFieldSize = 4;

// A growing run of bytes, to which asmjit adds one instruction at a time.
class Assembler {
 public:
  Assembler();
  ~Assembler();

  std::span<const uint8_t> bytes() const;
  uint32_t offset() const { return static_cast<uint32_t>(bytes().size()); }

  void append(std::initializer_list<uint8_t> bytes);
  // An argument that has a symbol gets a placeholder, which clear_field must take away.
  void encode(Mnemonic mnemonic, std::initializer_list<Argument> arguments);
  // Zeroes the argument's field in the last instruction, and gives its offset.
  uint32_t clear_field(const Argument& argument);

 private:
  struct State;

  std::unique_ptr<State> state_;
  uint32_t last_instruction_ = 0;
};

std::string name_of_register(Register reg, uint8_t size);
std::string name_of_mnemonic(Mnemonic mnemonic);

}  // namespace codegen::x64
