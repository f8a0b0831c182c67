#pragma once

#include "aot/atlas/program.hpp"
#include "aot/atlas/verifier/verification.hpp"

namespace aot::atlas {

// The first half of verification: finds what `main` reaches, checks each operand there, and cuts
// the code into blocks. Whatever depends on argument counts or stack heights is left undone.
Program decode(Verification& verification);

}  // namespace aot::atlas
