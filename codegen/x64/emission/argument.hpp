// The operands of x86 instructions, as the emitters hand them to the encoder.
#pragma once

#include <cstdint>
#include <string_view>

#include "codegen/ir/function.hpp"
#include "codegen/x64/machine/registers.hpp"

namespace codegen::x64 {

// An address that is not known before linking, if any member is set.
struct Symbol {
  ir::DataId data{};
  std::string_view name{};
  bool is_pool = false;  // The constants after the code.

  explicit operator bool() const { return data || !name.empty() || is_pool; }
};

// An operand of an x86 instruction.
struct Argument {
  enum class Kind : uint8_t { Register, Immediate, Memory };

  Kind kind;
  uint8_t size = kWordSize;        // In bytes, and 0 for the address that lea takes.
  Register base = Register::None;  // Or the register itself.
  Register index = Register::None;
  uint8_t shift = 0;
  int64_t value = 0;  // The immediate or the displacement, to which the symbol is added.
  Symbol symbol{};

  static Argument of(Register reg, uint8_t size = kWordSize) { return {Kind::Register, size, reg}; }
  static Argument immediate(int64_t value) { return {.kind = Kind::Immediate, .value = value}; }
  static Argument memory(Register base, int64_t displacement, uint8_t size = kWordSize) {
    return {.kind = Kind::Memory, .size = size, .base = base, .value = displacement};
  }
};

}  // namespace codegen::x64
