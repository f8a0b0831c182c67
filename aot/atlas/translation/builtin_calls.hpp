#pragma once

#include <span>

#include "aot/atlas/translation/emitter.hpp"

namespace aot::atlas {

Operand call_builtin(Emitter& out, const Statement& statement, std::span<const Operand> in);

}  // namespace aot::atlas
