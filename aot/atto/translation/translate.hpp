// From an Atto program to the IR.
#pragma once

#include "aot/atto/program.hpp"
#include "codegen/ir/module.hpp"

namespace aot::atto {

// A location's instruction counts the words of all codes, in order.
codegen::ir::Module translate(const Program& program);

}  // namespace aot::atto
