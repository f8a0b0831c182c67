#pragma once

#include "aot/atlas/program.hpp"

namespace aot::atlas {

// Gives each struct type that declares no field count the highest field that its objects are
// accessed at, plus one.
void infer_field_counts(Program& program);

}  // namespace aot::atlas
