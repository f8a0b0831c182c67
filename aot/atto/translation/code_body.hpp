#pragma once

#include "aot/atto/translation/emitter.hpp"
#include "aot/atto/translation/forecast.hpp"

namespace aot::atto {

// Emits the function of one code. Its word n has the location after `out`'s current one plus n.
void emit_code_body(Emitter& out, uint32_t code, const Forecast& forecast);

}  // namespace aot::atto
