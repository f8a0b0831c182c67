#pragma once

#include <vector>

#include "codegen/x64/emission/encoder.hpp"
#include "codegen/x64/emission/frame.hpp"
#include "codegen/x64/emission/parallel_move.hpp"

namespace codegen::x64 {

// Knows what each location is called at the current point of a function, and how to copy between
// any two. It follows the stack pointer, and tells the encoder of every change.
class OperandWriter {
 public:
  OperandWriter(const MachineFunction& function, const Frame& frame, Encoder& encoder)
      : function_(function), frame_(frame), encoder_(encoder) {}

  // What Location::Kind::Memory means from now on.
  void set_address(const Address& address) { address_ = &address; }

  ir::Type type_of(const Operand& operand) const { return function_.values[operand.value].type; }
  bool is_immediate(Location location) const {
    return location.is_constant() && constant_at(location).is_immediate();
  }
  // Of a constant that an instruction can hold as a number.
  std::optional<int64_t> number_at(Location location) const;

  // A register or memory. A constant is in the pool.
  Argument place(Location location, uint8_t size);
  // Likewise, but an immediate where it fits.
  Argument source(Location location, uint8_t size);
  // Loads the scratch register unless it is a register already.
  Register in_register(Location location, ir::Type type);

  // Between two places in memory it goes through the scratch register of the other register file.
  // Only `move` may change the flags.
  void move(Location to, Location from, ir::Type type);
  void move_keeping_flags(Location to, Location from, ir::Type type);
  void move_all(std::vector<Move> moves);

  bool has_frame() const { return has_frame_; }
  // At a label, where the code before it may have had another frame.
  void assume_frame(bool has_frame);
  void push_frame();
  void pop_frame();
  // Aligns the stack and makes room for arguments, for a call that does not return.
  void grow_for_call(uint32_t argument_size);

 private:
  const VirtualRegisterInfo& constant_at(Location location) const {
    return function_.values[VirtualRegister(location.index)];
  }
  void load_constant(Register to, Location from);
  void store_constant(Location to, Location from, ir::Type type);
  void copy_memory(Location to, Location from, ir::Type type);
  void grow_stack(uint32_t new_size);
  void set_stack(uint32_t size, size_t saved_count);

  const MachineFunction& function_;
  const Frame& frame_;
  Encoder& encoder_;
  const Address* address_ = nullptr;
  bool has_frame_ = false;
  uint32_t stack_size_ = kWordSize;  // As Frame::size.
  size_t saved_count_ = 0;
};

}  // namespace codegen::x64
