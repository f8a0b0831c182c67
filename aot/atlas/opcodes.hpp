// The opcode table, which drives the readers, the writers and the verifier.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "aot/atlas/kinds.hpp"
#include "aot/atlas/operation.hpp"

namespace aot::atlas {

enum class OperandForm : uint8_t {
  None,
  Constant,    // &n
  ExternName,  // &n, a string constant
  Slot,        // @n
  Function,    // @n, or a label
  Struct,      // #n
  Field,       // #n
  Count,       // #n
  CastTarget,  // #n, a kind's code, or its name
  Jump,        // A signed offset from the next instruction, or a label.
  Type,        // A kind's code. Listings have its name as the mnemonic's suffix: add.int8.
};

struct OpcodeInfo {
  uint8_t number;
  std::string_view mnemonic;
  std::string_view companion_name;  // In output.atlasc; empty if the compiler never writes it.
  Operation operation;
  OperandForm form = OperandForm::None;
  Kind type = Kind::Unit;  // The type that it works at, if the opcode settles that.
  KindSet types{};         // The types that it may work at, if the operand names one.
};

inline constexpr uint8_t kPopOpcode = 1;
inline constexpr uint8_t kLocalSpaceOpcode = 52;
inline constexpr uint8_t kDeleteOpcode = 59;

std::span<const OpcodeInfo> all_opcodes();
// These give null if there is none. A mnemonic is in any letter case, without a type suffix.
const OpcodeInfo* find_opcode(uint8_t number);
const OpcodeInfo* find_mnemonic(std::string_view mnemonic);

// The character before the operand's number, or NUL.
char sigil(OperandForm form);
// As a mnemonic's suffix.
constexpr std::string_view type_suffix(Kind type) {
  return type == Kind::String ? "str" : kind_name(type);
}

}  // namespace aot::atlas
