#pragma once

#include <cstdint>

#include "codegen/x64/emission/encoder.hpp"
#include "codegen/x64/emission/frame.hpp"

namespace codegen::x64 {

// Emits all that changes the stack pointer, and so knows where it is at each point of a function.
class FrameEmitter {
 public:
  FrameEmitter(const Frame& frame, Encoder& encoder) : frame_(frame), encoder_(encoder) {}

  // How far above the stack pointer a slot or a stack argument now is.
  uint32_t offset_of(Location location) const;

  bool has_frame() const { return has_frame_; }
  // At a label, where the code before it may have had another frame.
  void assume_frame(bool has_frame);
  void push_frame();
  void pop_frame();
  // Aligns the stack and makes room for arguments, for a call that does not return.
  void grow_for_call(uint32_t argument_size);

 private:
  void grow_stack(uint32_t new_size);
  void set_stack(uint32_t size, size_t saved_count);

  const Frame& frame_;
  Encoder& encoder_;
  bool has_frame_ = false;
  uint32_t stack_size_ = kWordSize;  // As Frame::size.
  size_t saved_count_ = 0;
};

}  // namespace codegen::x64
