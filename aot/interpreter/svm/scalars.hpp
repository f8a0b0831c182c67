// Operations on SVM's numbers and bools. Values are their bits; those above a type's size are zero
// in operands, and mean nothing in results. A fault throws a Trap.
#pragma once

#include <cstdint>
#include <string>

#include "aot/svm/opcodes.hpp"

namespace aot::interpreter::svm {

using aot::svm::Fault;
using aot::svm::Opcode;
using aot::svm::Type;

[[noreturn]] void raise(Fault fault);
inline void require(bool condition, Fault fault) {
  if (!condition) raise(fault);
}

// An operation with one operand ignores `b`.
uint64_t compute(Opcode opcode, Type type, uint64_t a, uint64_t b);
bool compare(Opcode opcode, Type type, uint64_t a, uint64_t b);
std::string to_text(Type type, uint64_t bits);

}  // namespace aot::interpreter::svm
