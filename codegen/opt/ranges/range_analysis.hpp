#pragma once

#include <functional>

#include "codegen/ir/module.hpp"
#include "codegen/opt/ranges/integer_facts.hpp"

namespace codegen::opt {

using FactVisitor = std::function<void(ir::Value instruction, const IntegerFacts& facts)>;

// Visits each instruction, dominators first, with what is known just before it runs. The visitor
// may change the instruction into one that gives the same result, and add constants.
void visit_with_integer_facts(const ir::Module& module, const ir::Function& function,
                              const FactVisitor& visit);

}  // namespace codegen::opt
