#pragma once

#include "aot/atlas/program.hpp"
#include "codegen/ir/module.hpp"

namespace aot::atlas {

// Infers kinds and translates the program, whose field counts are all known. The module exports
// atlas_main, atlas_layouts and atlas_may_form_cycles.
codegen::ir::Module translate(const Program& program);

}  // namespace aot::atlas
