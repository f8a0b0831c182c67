// A function after instruction selection. It is still in SSA form; register allocation gives every
// operand a location and inserts moves, and renames nothing.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "codegen/graph/loop_forest.hpp"
#include "codegen/ir/function.hpp"
#include "codegen/x64/machine/operations.hpp"
#include "codegen/x64/machine/registers.hpp"

namespace codegen::x64 {

using VirtualRegister = Id<struct VirtualRegisterTag>;
using Block = graph::Node;
using graph::Loop;

constexpr bool fits_int32(int64_t value) {
  return value == static_cast<int32_t>(value);
}

constexpr uint32_t round_up(uint32_t value, uint32_t multiple) {
  return (value + multiple - 1) / multiple * multiple;
}

struct Location {
  enum class Kind : uint8_t {
    None,
    Register,
    Slot,      // index: bytes into the frame's spill area
    Incoming,  // index: bytes into the arguments that the caller put on the stack
    Outgoing,  // likewise, for a callee
    Constant,  // index: the constant's virtual register
    Memory,    // At the instruction's address.
  };

  Kind kind = Kind::None;
  uint32_t index = 0;

  static constexpr Location of(Register reg) { return {Kind::Register, number(reg)}; }

  explicit operator bool() const { return kind != Kind::None; }
  bool is_register() const { return kind == Kind::Register; }
  bool is_constant() const { return kind == Kind::Constant; }
  bool is_in_memory() const { return !is_register() && !is_constant(); }
  Register reg() const { return is_register() ? static_cast<Register>(index) : Register::None; }
  bool operator==(const Location&) const = default;
  bool operator<(const Location& other) const {
    return kind != other.kind ? kind < other.kind : index < other.index;
  }
};

struct VirtualRegisterInfo {
  ir::Type type = ir::Type::Void;
  // A constant has no definition and no stack slot: it is made anew wherever it is needed.
  bool is_constant = false;
  int64_t bits = 0;   // Of both halves, if it is a vector.
  ir::DataId data{};  // If set, the constant is its address.
  Loop scope{};       // A constant may stay in a register throughout this loop.

  RegisterClass register_class() const { return class_of(type); }
  bool is_immediate() const {
    return is_constant && register_class() == RegisterClass::Integer && fits_int32(bits);
  }
};

// An instruction reads its inputs; then destroys its clobbers and writes its results; then reads
// its late inputs; and last writes the results that have a fixed location.
struct Operand {
  VirtualRegister value{};  // None for memory.
  // Where the machine wants or leaves the value. The instruction itself moves it to or from there.
  Location fixed{};
  Location location{};   // The allocator's choice.
  bool is_late = false;  // Read after the results are written, so it cannot share their places.
  bool is_cold = false;  // Only read on the way to a trap.
};

inline constexpr Operand kMemoryOperand{.location = {Location::Kind::Memory}};

inline constexpr int kMaxAddressShift = 3;

// data + base + (index << shift) + displacement. Only these operands must be in registers.
struct Address {
  Operand base{};
  Operand index{};
  uint8_t shift = 0;
  int32_t displacement = 0;
  ir::DataId data{};
};

struct Instruction {
  Op op = Op::Unreachable;
  Op inner = Op::Unreachable;     // What an Update applies, or what sets `flag`.
  ir::Type type = ir::Type::Int;  // Picks the mnemonic.
  ir::Width width = ir::Width::Full;
  Flag flag = Flag::Equal;
  bool may_be_null = false;  // The object of a Retain or Release.
  uint32_t immediate = 0;
  ir::FunctionId callee{};
  RegisterSet clobbers{};  // What it destroys, besides the scratch registers.
  ir::LocationId source{};
  std::vector<Operand> results{};
  std::vector<Operand> inputs{};
  Address address{};  // Of the input that is kMemoryOperand.
};

// Calls `visit(operand, needs_register)` on every value that the instruction reads.
template <typename AnyInstruction, typename Visit>
void for_each_input(AnyInstruction& instruction, Visit visit) {
  for (auto& input : instruction.inputs) {
    if (input.value) visit(input, false);
  }
  if (instruction.address.base.value) visit(instruction.address.base, true);
  if (instruction.address.index.value) visit(instruction.address.index, true);
}

struct MachineBlock {
  std::vector<Operand> parameters;
  std::vector<Instruction> instructions;  // The last is the terminator.
  std::vector<Block> successors;
  std::vector<Block> predecessors;  // Ascending.
  Loop loop;                        // The innermost.
  float frequency = 0;              // Estimated runs for each call of the function.
  bool is_cold = false;
  bool starts_with_frame = false;
};

// The blocks from `header` to `last`. Control mostly enters at the header, but need not.
struct MachineLoop {
  Block header;
  Block last;
  Loop parent;
  bool is_innermost;
  float entry_frequency = 0;  // How often it is entered from outside.

  bool contains(Block block) const { return !(block < header) && !(last < block); }
};

// A block comes after its dominators, and a loop after its parent. The successors of a block that
// has several have no parameters and no other predecessor.
struct MachineFunction {
  std::string_view name;
  IdVector<Block, MachineBlock> blocks;
  IdVector<Loop, MachineLoop> loops;
  IdVector<VirtualRegister, VirtualRegisterInfo> values;
  uint32_t spill_size = 0;
  uint32_t home_count = 0;  // Words after the spill slots, for variables that debuggers watch.
};

inline bool is_call(const Instruction& instruction) {
  return instruction.op == Op::Call || instruction.op == Op::Allocate;
}

}  // namespace codegen::x64
