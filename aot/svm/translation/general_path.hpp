// The translation that can start at any address, and keeps all of the state in memory.
#pragma once

#include "aot/svm/translation/context.hpp"
#include "aot/svm/translation/flow.hpp"

namespace aot::svm {

// The function takes an address, runs from there until it comes to an entry of the fast path, a
// GOTO or the end, and returns the address at which to go on.
ir::FunctionId add_general_path(Context& context, const Flow& flow);

}  // namespace aot::svm
