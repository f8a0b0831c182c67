// Escape analysis, for the passes that take objects apart.
#pragma once

#include <cstdint>
#include <vector>

#include "codegen/opt/analysis/aliasing.hpp"
#include "codegen/opt/memory/object_shape.hpp"

namespace codegen::opt {

// Small allocations, and the block parameters that they flow into, that could each hold the fields
// of its object in place of a pointer to it.
struct ObjectWeb : ObjectShape {
  std::vector<ir::Value> members;
  bool may_be_null = false;
};

// How an instruction uses an operand that is an object.
enum class ObjectUse : uint8_t {
  Access,    // As the base of a load or store.
  NullTest,  // In a comparison with null.
  NullTrap,  // As an argument of a guard that fails only if it is null.
  Escape,    // In any other way. In a web this is a last use, so the object is allocated only now.
};

ObjectUse classify_use(const ir::Function& function, const ir::Instruction& user, size_t operand);

// Calls `visit(parameter, argument)` for everything that the block's edges pass.
template <typename Visit>
void for_each_binding(const ir::Function& function, const ir::BasicBlock& block, Visit visit) {
  for (const ir::Edge& edge : block.successors) {
    for (size_t i = 0; i < edge.arguments.size(); ++i) {
      visit(function[edge.target].parameters[i], edge.arguments[i]);
    }
  }
}

// The blocks must be numbered in reverse postorder.
std::vector<ObjectWeb> find_object_webs(const ir::Function& function);

}  // namespace codegen::opt
