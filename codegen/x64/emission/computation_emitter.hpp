#pragma once

#include <cstdint>

#include "codegen/x64/emission/operand_writer.hpp"

namespace codegen::x64 {

// Emits the operations that only compute, load and store. A result that belongs in a stack slot is
// made in a scratch register, and so is any operand that x86 does not take where it is.
class ComputationEmitter {
 public:
  ComputationEmitter(OperandWriter& operands, Encoder& encoder)
      : operands_(operands), encoder_(encoder) {}

  // `previous` is the instruction before it in the block, if any.
  void emit(const Instruction& instruction, const Instruction* previous);
  // Sets the flags for a Set, Select, Guard or Branch.
  void compare(const Instruction& instruction, const Instruction* previous);

 private:
  void compute(const Instruction& instruction, const Instruction* previous, Location to);
  void binary(const Instruction& instruction, Location to);
  bool three_operand_form(const Instruction& instruction, Location to, Location a, Location b);
  void shift(const Instruction& instruction, Location to);
  void wide(const Instruction& instruction);
  void divide(const Instruction& instruction);
  void convert(const Instruction& instruction, Location to);
  void bitcast(Location to, Location from, ir::Type float_type);
  void splat(const Instruction& instruction, Location to);
  void extend(const Instruction& instruction, Location to);
  void store(const Instruction& instruction, Op op);
  void test(Location a, Location b, uint8_t size);
  void set_float_equality(const Instruction& instruction, Location to);
  void set(const Instruction& instruction, Location to);
  void select(const Instruction& instruction, Location to);

  OperandWriter& operands_;
  Encoder& encoder_;
};

}  // namespace codegen::x64
