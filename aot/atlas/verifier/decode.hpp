#pragma once

#include "aot/atlas/module.hpp"
#include "aot/atlas/source_map.hpp"
#include "aot/support/diagnostics.hpp"

namespace aot::atlas {

// The first half of verification: finds what `main` reaches, checks each operand there, and cuts
// the code into blocks. A function with a fault is left without blocks. Whatever depends on
// argument counts or stack heights is left to verify_stacks.
Program decode(const Module& module, const SourceMap& map, support::Diagnostics& diagnostics);

}  // namespace aot::atlas
