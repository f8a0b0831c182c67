#pragma once

#include <cstdint>
#include <memory>

#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {

// Which value each register and spill slot is known to hold, if any. A copy takes constant time and
// space, however many slots there are.
class Contents {
 public:
  explicit Contents(uint32_t spill_size);

  // These two take a register, or a slot within the spill area.
  VirtualRegister at(Location location) const;
  void set(Location location, VirtualRegister value);
  // Forgets what the other does not agree with, and says whether there was any.
  bool keep_common(const Contents& other);

 private:
  struct Node;
  using Tree = std::shared_ptr<const Node>;

  static Tree with(const Tree& tree, uint32_t width, uint32_t slot, VirtualRegister value);
  static Tree common(const Tree& ours, const Tree& theirs);

  PerRegister<VirtualRegister> registers_{};
  Tree slots_;
  uint32_t width_;  // How many slots the tree has room for: a power of two.
};

}  // namespace codegen::x64
