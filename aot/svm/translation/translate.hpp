#pragma once

#include "aot/svm/program.hpp"
#include "codegen/ir/module.hpp"

namespace aot::svm {

codegen::ir::Module translate(const Program& program);

}  // namespace aot::svm
