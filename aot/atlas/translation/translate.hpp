#pragma once

#include "aot/atlas/inference/inference.hpp"
#include "codegen/ir/module.hpp"

namespace aot::atlas {

// The module exports atlas_main, atlas_layouts and atlas_may_form_cycles.
codegen::ir::Module translate(const Inference& inference);

}  // namespace aot::atlas
