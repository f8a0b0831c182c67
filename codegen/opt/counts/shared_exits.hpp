#pragma once

#include "codegen/opt/counts/preparation.hpp"

namespace codegen::opt {

// Keeps the number of releases linear in a function where many Refs each die on many edges, such as
// early returns. Its long-lived Refs then live until control leaves the blocks that their
// definitions dominate, where stand-ins use them for the last time. Other functions stay as they
// are.
void share_exits(ir::Function& function, StandIns& stand_ins);

}  // namespace codegen::opt
