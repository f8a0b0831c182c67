// Escape analysis.
#pragma once

#include <vector>

#include "codegen/opt/analysis/aliasing.hpp"

namespace codegen::opt {

// Small allocations, and the block parameters that they flow into, that could each hold the fields
// of its object in place of a pointer to it.
struct ObjectWeb {
  struct Field {
    int64_t offset;
    uint32_t size;
    ir::Type type;
    ir::Width width;
    ir::Region region;
  };

  std::vector<ir::Value> members;
  int64_t size = 0;
  int64_t header = 0;
  std::vector<Field> fields;
  bool may_be_null = false;
};

// How an instruction uses an operand that is a member of a web.
enum class ObjectUse : uint8_t {
  Access,    // As the base of a load or store.
  NullTest,  // In a comparison with null.
  NullTrap,  // As an argument of a guard that fails only if it is null.
  Escape,    // In any other way. This is the object's last use, so it can be allocated only now.
};

ObjectUse classify_use(const ir::Function& function, const ir::Instruction& user, size_t operand);

// The blocks must be numbered in reverse postorder.
std::vector<ObjectWeb> find_object_webs(const ir::Function& function);

}  // namespace codegen::opt
