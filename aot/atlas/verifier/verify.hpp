#pragma once

#include "aot/atlas/module.hpp"
#include "aot/atlas/source_map.hpp"

namespace aot::atlas {

// Verifies what `main` can reach, in a module that has a `main`. Argument counts that the module
// leaves out are inferred on the way, and recorded in it. Throws support::Error.
Program verify(Module& module, const SourceMap& map);

}  // namespace aot::atlas
