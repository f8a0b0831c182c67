#pragma once

#include "aot/atlas/module.hpp"
#include "aot/atlas/source_map.hpp"
#include "aot/support/diagnostics.hpp"

namespace aot::atlas {

// Reports each operand that comes over the stack straight from a constant or a typed instruction,
// and is sure to trap with `type mismatch`. The function's heights are known to be sound.
void check_operand_kinds(const Module& module, const Program& program, const Function& function,
                         const SourceMap& map, support::Diagnostics& diagnostics);

}  // namespace aot::atlas
