// Builds the one function that an SVM program becomes, and the module around it.
#pragma once

#include <map>
#include <string_view>

#include "aot/svm/program.hpp"
#include "aot/svm/translation/runtime_functions.hpp"
#include "aot/translation/widths.hpp"
#include "codegen/ir/builder.hpp"
#include "codegen/ir/module.hpp"

namespace aot::svm {

namespace ir = codegen::ir;

// The machine's state, but for what is on its stacks.
inline constexpr ir::Variable kSpVariable{0};
inline constexpr ir::Variable kAboveVariable{1};  // As in runtime::svm::Extent.
inline constexpr ir::Variable kCallDepthVariable{2};
constexpr ir::Variable register_variable(uint8_t number) {
  return ir::Variable(kCallDepthVariable.index() + number);
}

using translation::width_of_size;

class Emitter : public ir::Builder {
 public:
  Emitter(const Program& program, ir::Module& module, ir::Function& function);

  // Whether the program has an MSP, and one that raises sp.
  bool moves_sp() const { return moves_sp_; }
  bool raises_sp() const { return raises_sp_; }

  std::vector<ir::Value> call_runtime(const rt::Function& callee, std::vector<ir::Value> arguments);
  void require(ir::Value condition, Fault fault);

  ir::Value code_of(Type type) { return integer(static_cast<uint8_t>(type)); }
  // The address of a constant copy, which the bytes must outlive.
  ir::Value constant_bytes(std::string_view bytes);
  // Keeps the bits. An Int is zero-extended.
  ir::Value as(ir::Type type, ir::Value value);

  // Of the value whose last byte is the top one when sp is `base + offset`.
  ir::MemoryAddress stack_address(ir::Value base, int64_t offset);
  ir::Value stack_pointer(ir::Value base, int64_t offset);
  // Of the number of the call that was made at this depth.
  ir::MemoryAddress call_address(ir::Value depth);

 private:
  struct Memory {
    std::string_view name;
    uint64_t size;
    ir::Region region;
    ir::DataId data{};
  };

  ir::FunctionId declare(const rt::Function& callee);
  ir::Value address_of(Memory& memory);

  ir::Module& module_;
  bool moves_sp_ = false;
  bool raises_sp_ = false;
  int64_t stack_capacity_;
  Memory stack_;
  Memory calls_;
  translation::RuntimeDeclarations runtime_functions_;
  std::map<std::string_view, ir::DataId> constants_;
};

}  // namespace aot::svm
