#pragma once

#include <stdexcept>

#include "codegen/x64/machine/machine_ir.hpp"

namespace codegen::x64 {

// Proves that, on every path, each input's location holds the value that it named before
// allocation. Throws std::logic_error otherwise. Each Move counts as happening all at once.
void check_allocation(const MachineFunction& function);

}  // namespace codegen::x64
