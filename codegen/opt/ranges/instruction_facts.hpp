#pragma once

#include "codegen/ir/module.hpp"
#include "codegen/opt/ranges/integer_facts.hpp"

namespace codegen::opt {

// Adds what is known once the instruction has run.
void learn_from_instruction(const ir::Module& module, const ir::Function& function,
                            ir::Value instruction, IntegerFacts& facts);

}  // namespace codegen::opt
