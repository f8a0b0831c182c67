// What instructions do to the stack and the variables, on either path.
#pragma once

#include <functional>

#include "aot/atto/translation/stack.hpp"

namespace aot::atto {

ir::Value pop_truth(Emitter& out, Stack& stack);

// Ends the current block with an error, which leaves this stack behind.
using Failure = std::function<void(Stack)>;

// For an instruction that goes on to the next unless it fails. What it pops is cached, and
// one that pops nothing cannot fail.
void emit_effect(Emitter& out, Stack& stack, Instruction instruction, const Failure& fail);

}  // namespace aot::atto
