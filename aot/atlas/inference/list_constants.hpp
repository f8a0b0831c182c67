#pragma once

#include "aot/atlas/program.hpp"

namespace aot::atlas {

// Each load of a list constant makes a fresh array, so it becomes a call of a new function that
// builds one. Lists then need no rules of their own in inference or translation.
Program expand_list_constants(Program program);

}  // namespace aot::atlas
