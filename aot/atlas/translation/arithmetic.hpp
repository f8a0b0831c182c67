#pragma once

#include <span>

#include "aot/atlas/translation/emitter.hpp"

namespace aot::atlas {

// The inputs have been read at the type.
Operand emit_arithmetic(Emitter& out, Operation operation, Kind type, std::span<const Operand> in);
Operand emit_comparison(Emitter& out, Operation operation, Kind type, std::span<const Operand> in);

}  // namespace aot::atlas
