// The translation in which the registers, sp and the top of the stack are SSA values.
#pragma once

#include "aot/svm/translation/context.hpp"
#include "aot/svm/translation/flow.hpp"

namespace aot::svm {

// `general_path` is none if the flow has none.
void define_fast_path(Context& context, ir::FunctionId id, const Flow& flow,
                      ir::FunctionId general_path);

}  // namespace aot::svm
