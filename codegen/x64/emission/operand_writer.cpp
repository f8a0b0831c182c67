// A copy between two registers, or a register and memory, is one instruction. Any other goes
// through a scratch register, unless it stores an immediate.
#include "codegen/x64/emission/operand_writer.hpp"

#include <asmjit/x86/x86globals.h>

#include <algorithm>
#include <climits>
#include <stdexcept>
#include <utility>

namespace codegen::x64 {

using enum asmjit::x86::Inst::Id;

std::optional<int64_t> OperandWriter::number_at(Location location) const {
  if (!location.is_constant()) return std::nullopt;
  const VirtualRegisterInfo& constant = constant_at(location);
  return constant.is_immediate() && !constant.data ? std::optional(constant.bits) : std::nullopt;
}

Argument OperandWriter::place(Location location, uint8_t size) {
  switch (location.kind) {
    case Location::Kind::Register: return Argument::of(location.reg(), size);
    case Location::Kind::Slot:
    case Location::Kind::Incoming:
    case Location::Kind::Outgoing:
      return Argument::memory(Register::Rsp, frame_.offset_of(location), size);
    case Location::Kind::Constant: {
      const VirtualRegisterInfo& constant = constant_at(location);
      return encoder_.pool().constant(constant.bits, constant.data, size);
    }
    case Location::Kind::Memory:
      return {.kind = Argument::Kind::Memory,
              .size = size,
              .base = address_->base.location.reg(),
              .index = address_->index.location.reg(),
              .shift = address_->shift,
              .value = address_->displacement,
              .symbol = {address_->data}};
    case Location::Kind::None: break;
  }
  throw std::logic_error("an operand has no location");
}

Argument OperandWriter::source(Location location, uint8_t size) {
  if (!location.is_constant()) return place(location, size);
  const VirtualRegisterInfo& constant = constant_at(location);
  if (constant.data && size < kFieldSize) {
    return Argument::of(in_register(location, constant.type), size);
  }
  if (!constant.is_immediate()) return place(location, size);
  const int unused_bits = CHAR_BIT * (kWordSize - size);  // asmjit wants it sign-extended.
  return {.kind = Argument::Kind::Immediate,
          .value = constant.bits << unused_bits >> unused_bits,
          .symbol = {constant.data}};
}

Register OperandWriter::in_register(Location location, ir::Type type) {
  if (location.is_register()) return location.reg();
  const Register scratch = scratch_for(class_of(type));
  move_keeping_flags(Location::of(scratch), location, type);
  return scratch;
}

void OperandWriter::move(Location to, Location from, ir::Type type) {
  if (to.is_register() && number_at(from) == 0) {
    encoder_.emit(kIdXor, {place(to, 4), place(to, 4)});
  } else {
    move_keeping_flags(to, from, type);
  }
}

void OperandWriter::move_keeping_flags(Location to, Location from, ir::Type type) {
  if (to == from) return;
  if (from.is_constant()) {
    return to.is_register() ? load_constant(to.reg(), from) : store_constant(to, from, type);
  }
  if (to.is_in_memory() && from.is_in_memory()) return copy_memory(to, from, type);
  // Unlike movsd, movaps does not wait for the old contents of its destination.
  const bool is_whole_xmm = to.is_register() && from.is_register() && is_xmm(to.reg());
  const uint8_t size = ir::size_in_bytes(type);
  encoder_.emit(is_whole_xmm ? kIdMovaps : mnemonic(Op::Store, type),
                {place(to, size), place(from, size)});
}

void OperandWriter::move_all(std::vector<Move> moves) {
  for (const Move& each : sequence_moves(std::move(moves))) move(each.to, each.from, each.type);
}

void OperandWriter::load_constant(Register to, Location from) {
  const VirtualRegisterInfo& constant = constant_at(from);
  if (!is_xmm(to)) {
    Argument value = Argument::immediate(constant.bits);
    value.symbol.data = constant.data;
    encoder_.emit(kIdMov,
                  {Argument::of(to, std::in_range<uint32_t>(constant.bits) ? 4 : 8), value});
  } else if (constant.bits == 0) {
    encoder_.emit(kIdXorps, {Argument::of(to), Argument::of(to)});
  } else {
    encoder_.emit(mnemonic(Op::Store, constant.type),
                  {Argument::of(to), place(from, ir::size_in_bytes(constant.type))});
  }
}

void OperandWriter::store_constant(Location to, Location from, ir::Type type) {
  if (is_immediate(from)) {
    encoder_.emit(kIdMov, {place(to, kWordSize), source(from, kWordSize)});
  } else {
    move_keeping_flags(to, Location::of(in_register(from, type)), type);
  }
}

// The scratch register of the value's own class may be holding a cycle of moves open.
void OperandWriter::copy_memory(Location to, Location from, ir::Type type) {
  const bool is_integer = class_of(type) == RegisterClass::Integer;
  const uint32_t total = ir::size_in_bytes(type);
  const uint8_t size = std::min(total, kWordSize);
  const Argument scratch = Argument::of(is_integer ? kXmmScratch : kIntegerScratch, size);
  Argument origin = place(from, size);
  Argument target = place(to, size);
  for (uint32_t copied = 0; copied < total; copied += size) {
    encoder_.emit(is_integer ? kIdMovq : kIdMov, {scratch, origin});
    encoder_.emit(is_integer ? kIdMovq : kIdMov, {target, scratch});
    origin.value += size;
    target.value += size;
  }
}

}  // namespace codegen::x64
