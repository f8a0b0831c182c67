#pragma once

#include <map>
#include <vector>

#include "codegen/ir/module.hpp"
#include "runtime-lib/abi.hpp"

namespace aot::translation {

// Defines atlas_layouts and atlas_may_form_cycles. Each call returns the header for objects of
// the layout that it describes. Equal layouts share a row.
class LayoutTable {
 public:
  explicit LayoutTable(codegen::ir::Module& module);

  uint64_t array_header(runtime::CellFormat element, bool may_be_in_cycle);
  uint64_t struct_header(const std::vector<runtime::Field>& fields, uint32_t size,
                         bool may_be_in_cycle);

 private:
  uint64_t& header_for(const std::vector<runtime::Field>& fields, uint32_t size,
                       bool may_be_in_cycle);
  uint32_t add_row(uint32_t size, bool may_be_in_cycle);
  template <typename T>
  void set(uint32_t row, size_t member_offset, const T& value);
  void point_at_end(uint32_t row, size_t member_offset, codegen::ir::DataId target);

  codegen::ir::Module& module_;
  codegen::ir::DataId rows_;
  codegen::ir::DataId fields_;
  codegen::ir::DataId object_offsets_;
  codegen::ir::DataId may_form_cycles_;
  std::map<std::vector<uint8_t>, uint64_t> headers_;
};

}  // namespace aot::translation
