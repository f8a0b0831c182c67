// A verified module: only what `main` can reach, decoded and cut into blocks. Every index in it is
// valid and no step underflows the operand stack. The interpreter and the compiler both start here.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "aot/atlas/builtins.hpp"
#include "aot/atlas/constant.hpp"
#include "aot/atlas/operation.hpp"

namespace aot::atlas {

struct Step {
  Operation operation = Operation::Nothing;
  Kind type = Kind::Unit;
  uint32_t operand = 0;
  uint32_t pops = 0;         // How many operands it takes from the stack.
  uint32_t instruction = 0;  // Index in the module's code.
  uint32_t line = 0;         // In the listing, or 0 if the module has no lines.
};

// The operand of a ReturnUnit that stands for the end of a function's code. Its instruction and
// line are those of the instruction before.
inline constexpr uint32_t kImpliedReturn = 1;

struct BasicBlock {
  std::vector<Step> steps;  // Never empty.
  std::vector<uint32_t> successors;
  // On entry only this many values stay, counted from the top. No step reads the residue below.
  uint32_t entry_height = 0;
};

struct Function {
  std::string name;
  uint32_t argument_count = 0;
  uint32_t slot_count = 0;  // Arguments included.
  // In code order, all reachable from the first, which loops may jump back to. Empty for a
  // function that `main` cannot reach.
  std::vector<BasicBlock> blocks;
};

struct StructType {
  std::string name;
  std::optional<uint32_t> field_count;  // Absent until infer_field_counts has run.

  bool operator==(const StructType&) const = default;
};

// A C function. Its types are scalars other than whole numbers and functions, or String.
struct ForeignFunction {
  std::string name;
  std::vector<Kind> parameters;
  Kind result = Kind::Unit;

  bool operator==(const ForeignFunction&) const = default;
};

struct Program {
  std::string source_name;  // The listing that lines refer to.
  // A function constant's bits are as runtime::Kind::Function describes. A constant that no step
  // loads is replaced by unit.
  std::vector<Constant> constants;
  std::vector<StructType> structs;
  std::vector<Function> functions;
  std::vector<ForeignFunction> foreign_functions;  // Those that are called.
  uint32_t entry = 0;
};

}  // namespace aot::atlas
