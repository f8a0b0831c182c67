#pragma once

#include <span>

#include "aot/atlas/translation/emitter.hpp"

namespace aot::atlas {

// Calls a C function. The arguments have been read at its parameters' types.
Operand call_foreign(Emitter& out, uint32_t index, std::span<const Operand> arguments);

}  // namespace aot::atlas
