#pragma once

#include "aot/atlas/translation/emitter.hpp"

namespace aot::atlas {

// `operands` has room for every value of the program's graph.
void emit_function_body(Emitter& out, uint32_t index, IdVector<ValueId, Operand>& operands);

}  // namespace aot::atlas
