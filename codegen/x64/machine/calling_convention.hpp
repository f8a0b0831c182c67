// Every function follows System V, which is extended to three results of each register file.
#pragma once

#include <cstdint>
#include <span>

#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {

// Hands out the locations of arguments or results, from first to last.
class LocationSequence {
 public:
  // `stack` is Incoming or Outgoing.
  static LocationSequence for_arguments(Location::Kind stack);
  static LocationSequence for_results();

  Location next(ir::Type type);

 private:
  LocationSequence(std::span<const Register> integers, std::span<const Register> xmms,
                   Location::Kind stack)
      : integers_(integers), xmms_(xmms), stack_(stack) {}

  std::span<const Register> integers_;
  std::span<const Register> xmms_;
  Location::Kind stack_;
  uint32_t stack_size_ = 0;
};

inline constexpr uint32_t kStackAlignment = 16;

// How many bytes of arguments the instruction passes on the stack.
uint32_t stack_argument_size(const MachineFunction& function, const Instruction& call);

}  // namespace codegen::x64
