#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "codegen/x64/emission/encoder.hpp"
#include "codegen/x64/emission/frame_emitter.hpp"
#include "codegen/x64/emission/parallel_move.hpp"

namespace codegen::x64 {

// Knows what each location is called at the current point of a function, and how to copy between
// any two.
class OperandWriter {
 public:
  OperandWriter(const MachineFunction& function, const FrameEmitter& frame, Encoder& encoder)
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

 private:
  const VirtualRegisterInfo& constant_at(Location location) const {
    return function_.values[VirtualRegister(location.index)];
  }
  void load_constant(Register to, Location from);
  void store_constant(Location to, Location from, ir::Type type);
  void copy_memory(Location to, Location from, ir::Type type);

  const MachineFunction& function_;
  const FrameEmitter& frame_;
  Encoder& encoder_;
  const Address* address_ = nullptr;
};

}  // namespace codegen::x64
