#pragma once

#include "aot/atlas/module.hpp"
#include "aot/atlas/source_map.hpp"
#include "aot/support/source_text.hpp"

namespace aot::atlas {

// Adds to a module read from output.atlas_asm what only output.atlasc says: the name and start of
// every function, and the argument counts. Throws support::Error unless both hold the same code.
void apply_companion(Module& module, const SourceMap& map, const support::SourceText& companion);

}  // namespace aot::atlas
