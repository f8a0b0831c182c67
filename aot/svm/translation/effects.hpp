#pragma once

#include "aot/svm/translation/stack.hpp"

namespace aot::svm {

// Translates an instruction after which control goes on to the next.
void emit_effect(Emitter& out, Stack& stack, const Instruction& instruction, uint32_t index);

}  // namespace aot::svm
