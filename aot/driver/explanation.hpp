#pragma once

#include <string>

#include "aot/driver/source_program.hpp"
#include "codegen/ir/module.hpp"

namespace aot::driver {

// What --explain prints: a line for each value that kept a tag, and for each allocation and check
// that stayed in a loop of the optimised module, in the order of the listing.
std::string explain(Remarks tags, const codegen::ir::Module& module);

}  // namespace aot::driver
