// The slots are the leaves of a binary tree, whose nodes never change. Writing one copies the path
// to it, so two states share all that neither has written, and comparing them skips that part.
#include "codegen/x64/allocation/contents.hpp"

#include <array>
#include <bit>

namespace codegen::x64 {

// A leaf has only a value, and any other node only halves. A null tree holds nothing.
struct Contents::Node {
  std::array<Tree, 2> halves{};
  VirtualRegister value{};
};

Contents::Contents(uint32_t spill_size) : width_(std::bit_ceil(spill_size / kWordSize)) {}

VirtualRegister Contents::at(Location location) const {
  if (location.is_register()) return registers_[location.index];
  const uint32_t slot = location.index / kWordSize;
  const Node* node = slots_.get();
  for (uint32_t half = width_ / 2; node != nullptr && half != 0; half /= 2) {
    node = node->halves[slot / half % 2].get();
  }
  return node != nullptr ? node->value : VirtualRegister();
}

void Contents::set(Location location, VirtualRegister value) {
  if (location.is_register()) {
    registers_[location.index] = value;
  } else {
    slots_ = with(slots_, width_, location.index / kWordSize, value);
  }
}

bool Contents::keep_common(const Contents& other) {
  const PerRegister<VirtualRegister> old_registers = registers_;
  const Tree old_slots = slots_;
  for (unsigned reg = 0; reg < kRegisterCount; ++reg) {
    if (registers_[reg] != other.registers_[reg]) registers_[reg] = VirtualRegister();
  }
  slots_ = common(slots_, other.slots_);
  return registers_ != old_registers || slots_ != old_slots;
}

Contents::Tree Contents::with(const Tree& tree, uint32_t width, uint32_t slot,
                              VirtualRegister value) {
  if (width == 1) return value ? std::make_shared<Node>(Node{.value = value}) : nullptr;
  Node copy = tree ? *tree : Node();
  Tree& half = copy.halves[slot / (width / 2) % 2];
  half = with(half, width / 2, slot, value);
  return copy.halves[0] || copy.halves[1] ? std::make_shared<Node>(copy) : nullptr;
}

// Gives `ours` itself if it loses nothing.
Contents::Tree Contents::common(const Tree& ours, const Tree& theirs) {
  if (ours == theirs) return ours;
  if (!ours || !theirs || ours->value != theirs->value) return nullptr;
  const std::array halves{common(ours->halves[0], theirs->halves[0]),
                          common(ours->halves[1], theirs->halves[1])};
  if (halves == ours->halves) return ours;
  if (halves == theirs->halves) return theirs;
  return halves[0] || halves[1] ? std::make_shared<Node>(Node{halves}) : nullptr;
}

}  // namespace codegen::x64
