// What instructions do to the stack and the registers, on either path.
#pragma once

#include <cstdint>

#include "aot/svm/translation/stack.hpp"

namespace aot::svm {

// Translates an instruction after which control goes on to the next.
void emit_effect(Emitter& out, Stack& stack, uint32_t address);

// Whether a JZ, JNZ, GZ or GNZ jumps.
ir::Value pop_condition(Emitter& out, Stack& stack, Opcode opcode);

}  // namespace aot::svm
