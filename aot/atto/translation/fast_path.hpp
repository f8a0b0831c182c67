// The translation in which the top of the stack and the busiest variables are SSA values.
#pragma once

#include <cstdint>

#include "aot/atto/translation/context.hpp"
#include "aot/atto/translation/forecast.hpp"

namespace aot::atto {

// Gives Context::functions[code] its body, and adds a general path if that may need one.
void define_fast_path(Context& context, uint32_t code, const Forecast& forecast);

}  // namespace aot::atto
