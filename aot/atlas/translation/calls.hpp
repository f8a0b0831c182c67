#pragma once

#include <span>

#include "aot/atlas/translation/emitter.hpp"

namespace aot::atlas {

Operand call_direct(Emitter& out, const Callee& callee, std::span<const Operand> arguments);
Operand call_indirect(Emitter& out, const Statement& statement, std::span<const Operand> in);

// The body of the function that takes a call's arguments and a function value, and calls the target
// directly. So targets keep their own signatures, and can be inlined.
void emit_dispatcher(Emitter& out, const IndirectCall& call);

}  // namespace aot::atlas
