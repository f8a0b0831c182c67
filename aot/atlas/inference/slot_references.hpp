#pragma once

#include "aot/atlas/program.hpp"

namespace aot::atlas {

// Replaces a reference to a slot with the slot's value wherever the program cannot tell, which is
// so for nearly every `len(&a)` and `&const this`. The slot then stays in a register.
void dissolve_slot_references(Program& program);

}  // namespace aot::atlas
