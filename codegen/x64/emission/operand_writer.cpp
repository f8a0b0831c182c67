#include "codegen/x64/emission/operand_writer.hpp"

#include <asmjit/x86/x86globals.h>

#include <stdexcept>
#include <utility>

#include "codegen/x64/machine/calling_convention.hpp"

namespace codegen::x64 {

using enum asmjit::x86::Inst::Id;

std::optional<int64_t> OperandWriter::number_at(Location location) const {
  if (!location.is_constant()) return std::nullopt;
  const VirtualRegisterInfo& constant = constant_at(location);
  return constant.is_immediate() && !constant.data ? std::optional(constant.bits) : std::nullopt;
}

Argument OperandWriter::place(Location location, uint8_t size) {
  const auto on_stack = [&](uint32_t offset) {
    return Argument::memory(Register::Rsp, int64_t{offset} + location.index, size);
  };
  switch (location.kind) {
    case Location::Kind::Register: return Argument::of(location.reg(), size);
    case Location::Kind::Slot: return on_stack(stack_size_ - frame_.size + frame_.spill_offset);
    case Location::Kind::Incoming: return on_stack(stack_size_);
    case Location::Kind::Outgoing: return on_stack(0);
    case Location::Kind::Constant: {
      const VirtualRegisterInfo& constant = constant_at(location);
      return encoder_.constant(constant.bits, constant.data, size);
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
  if (constant.data && size < 4) return Argument::of(in_register(location, constant.type), size);
  if (!constant.is_immediate()) return place(location, size);
  const int unused_bits = 64 - 8 * size;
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

void OperandWriter::set_stack(uint32_t size, size_t saved_count) {
  stack_size_ = size;
  saved_count_ = saved_count;
  encoder_.set_frame(size, std::span(frame_.saved).first(saved_count));
}

void OperandWriter::assume_frame(bool has_frame) {
  has_frame_ = has_frame;
  set_stack(has_frame ? frame_.size : kWordSize, has_frame ? frame_.saved.size() : 0);
}

// Touches every page on the way down, so that no frame can step over the stack's guard.
void OperandWriter::grow_stack(uint32_t new_size) {
  while (stack_size_ < new_size) {
    const uint32_t step = std::min(new_size - stack_size_, kPageSize);
    encoder_.emit(kIdSub, {Argument::of(Register::Rsp), Argument::immediate(step)});
    set_stack(stack_size_ + step, saved_count_);
    if (step < kPageSize) break;
    encoder_.emit(kIdOr, {Argument::memory(Register::Rsp, 0), Argument::immediate(0)});
  }
}

void OperandWriter::push_frame() {
  for (const Register reg : frame_.saved) {
    encoder_.emit(kIdPush, {Argument::of(reg)});
    set_stack(stack_size_ + kWordSize, saved_count_ + 1);
  }
  grow_stack(frame_.size);
  has_frame_ = true;
}

void OperandWriter::pop_frame() {
  if (const uint32_t below = frame_.size - frame_.pushed_size(); below != 0) {
    encoder_.emit(kIdAdd, {Argument::of(Register::Rsp), Argument::immediate(below)});
    set_stack(frame_.pushed_size(), saved_count_);
  }
  while (saved_count_ > 0) {
    encoder_.emit(kIdPop, {Argument::of(frame_.saved[saved_count_ - 1])});
    set_stack(stack_size_ - kWordSize, saved_count_ - 1);
  }
  has_frame_ = false;
}

void OperandWriter::grow_for_call(uint32_t argument_size) {
  grow_stack(round_up(stack_size_ + argument_size, kStackAlignment));
}

}  // namespace codegen::x64
