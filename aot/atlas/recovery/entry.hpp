#pragma once

#include "aot/atlas/module.hpp"
#include "aot/atlas/source_map.hpp"

namespace aot::atlas {

// Declares `main`, if the module has none. In the compiler's output.atlas_asm it also declares the
// uncalled functions whose start can be seen, so that the function before each ends there. Throws
// support::Error unless exactly one entry fits.
void infer_function_starts(Module& module, const SourceMap& map);

}  // namespace aot::atlas
