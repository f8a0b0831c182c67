#pragma once

#include "aot/atlas/translation/emitter.hpp"

namespace aot::atlas {

// The operand as an operation at this type reads it.
Operand read_as(Emitter& out, const Operand& operand, Kind type);

// CAST_TO any type but string. The operand is not a reference.
Operand cast_to_scalar(Emitter& out, const Operand& operand, Kind target);

}  // namespace aot::atlas
