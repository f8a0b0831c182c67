// Atto's operations on numbers.
#pragma once

#include "aot/atto/translation/emitter.hpp"

namespace aot::atto {

// For the opcodes from ADD to CMP, but NOT.
Operand emit_arithmetic(Emitter& out, Opcode opcode, Operand a, Operand b);

// The number as an int64. Traps if it is none.
ir::Value emit_truncation(Emitter& out, Operand number);

}  // namespace aot::atto
