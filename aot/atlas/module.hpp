// A module as a listing or an .abc file gives it. The readers, the writers and the verifier meet
// here. Operands are not yet checked, since code that `main` cannot reach may hold nonsense.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "aot/atlas/opcodes.hpp"
#include "aot/atlas/program.hpp"

namespace aot::atlas {

inline constexpr std::string_view kEntryName = "main";

struct Instruction {
  uint8_t opcode = 0;   // Always one of the opcode table's.
  int32_t operand = 0;  // Fits 24 bits, signed for a jump and unsigned otherwise.

  const OpcodeInfo& info() const { return *find_opcode(opcode); }
  bool operator==(const Instruction&) const = default;
};

struct Label {
  std::string name;
  uint32_t position = 0;  // The next instruction's index, at most the size of the code.

  bool operator==(const Label&) const = default;
};

struct FunctionDeclaration {
  std::string name;
  uint32_t number = 0;  // What calls and function constants know it by.
  std::optional<uint32_t> argument_count{};
  // Its instructions, as place_functions finds them.
  uint32_t start = 0;
  uint32_t end = 0;

  bool operator==(const FunctionDeclaration&) const = default;
};

struct Module {
  bool uses_standard_library = true;
  std::vector<Constant> constants;  // A function constant's bits are the function's number.
  std::vector<StructType> structs;
  std::vector<ForeignFunction> externs;
  std::vector<FunctionDeclaration> functions;  // By ascending number.
  std::vector<Label> labels;                   // By ascending position; no two share a name.
  std::vector<Instruction> code;

  std::string source_name;      // The listing's base name.
  std::vector<uint32_t> lines;  // Of each instruction in that listing, or empty.

  bool operator==(const Module&) const = default;
};

// These give an index into Module::functions.
std::optional<uint32_t> find_function(const Module& module, uint64_t number);
std::optional<uint32_t> find_entry(const Module& module);

// Calls `visit` on each function that a constant is or holds. Lists nest only so deep.
template <typename ConstantType, typename Visitor>
void for_each_function(ConstantType& constant, const Visitor& visit) {
  if (constant.kind == Kind::Function) visit(constant);
  for (auto& element : constant.elements) for_each_function(element, visit);
}

// Whether it could be the compiler's output.atlas_asm, which has no labels or argument counts.
bool is_bare(const Module& module);

// Where the jump at `index` goes, which may be outside the code.
inline int64_t jump_target(const Module& module, uint32_t index) {
  return int64_t{index} + 1 + module.code[index].operand;
}

// What an EXTERN_CALL's operand names, or null if it is not a string constant.
const std::string* extern_name(const Module& module, Instruction call);

// With its type, if it has one: `add.int8`.
std::string mnemonic_of(Instruction instruction);
// For messages: the mnemonic, or the name of the function that it calls.
std::string describe_instruction(const Module& module, uint32_t index);

bool is_c_identifier(std::string_view name);

}  // namespace aot::atlas
