#include "codegen/x64/machine/calling_convention.hpp"

#include <iterator>
#include <stdexcept>

namespace codegen::x64 {

LocationSequence LocationSequence::for_arguments(Location::Kind stack) {
  using enum Register;
  static constexpr Register kIntegers[] = {Rdi, Rsi, Rdx, Rcx, R8, R9};
  static constexpr Register kXmms[] = {Xmm0, Xmm1, Xmm2, Xmm3, Xmm4, Xmm5, Xmm6, Xmm7};
  return {kIntegers, kXmms, stack};
}

LocationSequence LocationSequence::for_results() {
  using enum Register;
  static constexpr Register kIntegers[] = {Rax, Rdx, Rcx};
  static constexpr Register kXmms[] = {Xmm0, Xmm1, Xmm2};
  static_assert(std::size(kIntegers) == ir::kMaxResults && std::size(kXmms) == ir::kMaxResults);
  return {kIntegers, kXmms, Location::Kind::None};
}

Location LocationSequence::next(ir::Type type) {
  const RegisterClass kind = class_of(type);
  std::span<const Register>& unused = kind == RegisterClass::Integer ? integers_ : xmms_;
  if (!unused.empty()) {
    const Register reg = unused.front();
    unused = unused.subspan(1);
    return Location::of(reg);
  }
  if (stack_ == Location::Kind::None) throw std::logic_error("a function has too many results");
  const uint32_t offset = round_up(stack_size_, slot_size(kind));
  stack_size_ = offset + slot_size(kind);
  return {stack_, offset};
}

uint32_t stack_argument_size(const MachineFunction& function, const Instruction& call) {
  uint32_t size = 0;
  for (const Operand& input : call.inputs) {
    if (input.fixed.kind != Location::Kind::Outgoing) continue;
    size = input.fixed.index + slot_size(function.values[input.value].register_class());
  }
  return size;
}

}  // namespace codegen::x64
