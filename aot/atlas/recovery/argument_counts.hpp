#pragma once

#include "aot/atlas/module.hpp"
#include "aot/atlas/source_map.hpp"

namespace aot::atlas {

// Records in the module an argument count for each function of the decoded program that has none.
// Throws support::Error where more than one count fits.
void infer_argument_counts(Module& module, const Program& program, const SourceMap& map);

}  // namespace aot::atlas
