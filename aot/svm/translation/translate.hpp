// From an SVM program to the IR.
#pragma once

#include "aot/svm/program.hpp"
#include "codegen/ir/module.hpp"

namespace aot::svm {

// A location's instruction is its address.
codegen::ir::Module translate(const Program& program);

}  // namespace aot::svm
