// The types that each operation takes and gives. Calls, guards and returns also depend on a
// signature, which is not looked at here.
#pragma once

#include "codegen/ir/function.hpp"

namespace codegen::ir {

bool has_right_operand_count(const Instruction& instruction);

// The result's type where the opcode and operands settle it, and otherwise instruction.type.
Type implied_type(const Function& function, const Instruction& instruction);

bool is_well_typed(const Function& function, const Instruction& instruction);

}  // namespace codegen::ir
