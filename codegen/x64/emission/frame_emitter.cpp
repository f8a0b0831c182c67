// Prologues and epilogues. The encoder is told of the stack after each instruction that changes it,
// so the unwind table is right everywhere.
#include "codegen/x64/emission/frame_emitter.hpp"

#include <asmjit/x86/x86globals.h>

#include <algorithm>
#include <span>

#include "codegen/x64/machine/calling_convention.hpp"

namespace codegen::x64 {

using enum asmjit::x86::Inst::Id;

uint32_t FrameEmitter::offset_of(Location location) const {
  if (location.kind == Location::Kind::Outgoing) return location.index;
  if (location.kind == Location::Kind::Incoming) return stack_size_ + location.index;
  return stack_size_ - frame_.size + frame_.spill_offset + location.index;
}

void FrameEmitter::set_stack(uint32_t size, size_t saved_count) {
  stack_size_ = size;
  saved_count_ = saved_count;
  encoder_.set_frame(size, std::span(frame_.saved).first(saved_count));
}

void FrameEmitter::assume_frame(bool has_frame) {
  has_frame_ = has_frame;
  set_stack(has_frame ? frame_.size : kWordSize, has_frame ? frame_.saved.size() : 0);
}

// Touches every page on the way down, so that no frame can step over the stack's guard.
void FrameEmitter::grow_stack(uint32_t new_size) {
  while (stack_size_ < new_size) {
    const uint32_t step = std::min(new_size - stack_size_, kPageSize);
    encoder_.emit(kIdSub, {Argument::of(Register::Rsp), Argument::immediate(step)});
    set_stack(stack_size_ + step, saved_count_);
    if (step < kPageSize) break;
    encoder_.emit(kIdOr, {Argument::memory(Register::Rsp, 0), Argument::immediate(0)});
  }
}

void FrameEmitter::push_frame() {
  for (const Register reg : frame_.saved) {
    encoder_.emit(kIdPush, {Argument::of(reg)});
    set_stack(stack_size_ + kWordSize, saved_count_ + 1);
  }
  grow_stack(frame_.size);
  has_frame_ = true;
}

void FrameEmitter::pop_frame() {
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

void FrameEmitter::grow_for_call(uint32_t argument_size) {
  grow_stack(round_up(stack_size_ + argument_size, kStackAlignment));
}

}  // namespace codegen::x64
