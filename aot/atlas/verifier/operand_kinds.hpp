#pragma once

#include "aot/atlas/program.hpp"
#include "aot/atlas/verifier/verification.hpp"

namespace aot::atlas {

// Reports each operand that comes over the stack straight from a constant or a typed instruction,
// and is sure to trap with `type mismatch`. The function's heights are known to be sound.
void check_operand_kinds(Verification& verification, const Program& program,
                         const Function& function);

}  // namespace aot::atlas
