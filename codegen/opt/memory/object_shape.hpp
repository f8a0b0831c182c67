#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "codegen/ir/builder.hpp"

namespace codegen::opt {

// A small object, as far as some code is concerned: the bytes of no field are zero or never read.
struct ObjectShape {
  struct Field {
    int64_t offset;
    uint32_t size;
    ir::Type type;
    ir::Width width;
    ir::Region region;
  };

  // These fail if the shape is already something else.
  bool add_allocation(const ir::Function& function, const ir::Instruction& allocation);
  // Also if the access is to no fixed place after the header.
  bool add_field(const ir::Function& function, const ir::Instruction& access);

  std::vector<ir::Type> field_types() const;
  std::vector<ir::Value> load_fields(ir::Builder& builder, ir::Value object) const;
  // Allocates an object, and gives each field its content.
  ir::Value build(ir::Builder& builder, std::span<const ir::Value> contents) const;

  int64_t size = 0;  // Until an allocation is added.
  int64_t header = 0;
  std::vector<Field> fields;
};

}  // namespace codegen::opt
