// The machine's registers, and how the back end divides them up.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <initializer_list>

#include "codegen/ir/opcode.hpp"

namespace codegen::x64 {

inline constexpr uint32_t kWordSize = 8;

// clang-format off
enum class Register : uint8_t {
  Rax, Rcx, Rdx, Rbx, Rsp, Rbp, Rsi, Rdi, R8, R9, R10, R11, R12, R13, R14, R15,
  Xmm0, Xmm1, Xmm2, Xmm3, Xmm4, Xmm5, Xmm6, Xmm7,
  Xmm8, Xmm9, Xmm10, Xmm11, Xmm12, Xmm13, Xmm14, Xmm15,
  None,
};
// clang-format on

constexpr unsigned number(Register reg) {
  return static_cast<unsigned>(reg);
}
inline constexpr unsigned kRegisterCount = number(Register::None);

template <typename T>
using PerRegister = std::array<T, kRegisterCount>;

constexpr bool is_xmm(Register reg) {
  return reg >= Register::Xmm0;
}

class RegisterSet {
 public:
  struct Iterator {
    uint32_t rest;
    Register operator*() const { return static_cast<Register>(std::countr_zero(rest)); }
    void operator++() { rest &= rest - 1; }
    bool operator==(const Iterator&) const = default;
  };

  constexpr RegisterSet() = default;
  constexpr RegisterSet(std::initializer_list<Register> registers) {
    for (const Register reg : registers) add(reg);
  }

  constexpr void add(Register reg) { bits_ |= 1U << number(reg); }
  constexpr void add(RegisterSet others) { bits_ |= others.bits_; }
  constexpr bool contains(Register reg) const { return (bits_ >> number(reg) & 1) != 0; }
  constexpr bool empty() const { return bits_ == 0; }
  constexpr RegisterSet operator&(RegisterSet other) const { return of(bits_ & other.bits_); }
  constexpr RegisterSet operator~() const { return of(~bits_); }

  Iterator begin() const { return {bits_}; }
  static Iterator end() { return {0}; }

 private:
  static constexpr RegisterSet of(uint32_t bits) {
    RegisterSet set;
    set.bits_ = bits;
    return set;
  }

  uint32_t bits_ = 0;
};

inline constexpr RegisterSet kCalleeSaved{Register::Rbx, Register::Rbp, Register::R12,
                                          Register::R13, Register::R14, Register::R15};
inline constexpr RegisterSet kCallerSaved = ~kCalleeSaved & ~RegisterSet{Register::Rsp};

// Values of one class can share registers and stack slots.
enum class RegisterClass : uint8_t { Integer, Float, Vector };
inline constexpr unsigned kRegisterClassCount = 3;

constexpr RegisterClass class_of(ir::Type type) {
  if (ir::is_vector(type)) return RegisterClass::Vector;
  return ir::is_float(type) ? RegisterClass::Float : RegisterClass::Integer;
}

constexpr uint32_t slot_size(RegisterClass kind) {
  return kind == RegisterClass::Vector ? 2 * kWordSize : kWordSize;
}

// Never allocated: they hold nothing from one machine instruction to the next. Thanks to them an
// operand may be in a stack slot or be a constant wherever it is not part of an address.
inline constexpr Register kIntegerScratch = Register::R11;
inline constexpr Register kXmmScratch = Register::Xmm15;

constexpr Register scratch_for(RegisterClass kind) {
  return kind == RegisterClass::Integer ? kIntegerScratch : kXmmScratch;
}

}  // namespace codegen::x64
