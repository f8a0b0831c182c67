// Builds the one function that an SVM program becomes, and the module around it.
#pragma once

#include <map>
#include <string_view>

#include "aot/svm/program.hpp"
#include "codegen/ir/builder.hpp"
#include "codegen/ir/module.hpp"
#include "codegen/ir/native_signature.hpp"

namespace aot::svm {

namespace ir = codegen::ir;

namespace rt {

enum class Behaviour : uint8_t { Pure, Prints, UsesStack, NeverReturns };

struct Function {
  std::string_view name;
  ir::Signature (*signature)();
  Behaviour behaviour;
};

#define SVM_RUNTIME_FUNCTION(constant, name, behaviour)                                            \
  inline constexpr Function constant = {#name, ir::native_signature<decltype(runtime::svm::name)>, \
                                        Behaviour::behaviour}

SVM_RUNTIME_FUNCTION(kTrap, svm_trap, NeverReturns);
SVM_RUNTIME_FUNCTION(kPrintInteger, svm_print_integer, Prints);
SVM_RUNTIME_FUNCTION(kPrintFloat, svm_print_float, Prints);
SVM_RUNTIME_FUNCTION(kPrintText, svm_print_text, Prints);
SVM_RUNTIME_FUNCTION(kPower, svm_power, Pure);
SVM_RUNTIME_FUNCTION(kPowerF32, svm_power_f32, Pure);
SVM_RUNTIME_FUNCTION(kPowerF64, svm_power_f64, Pure);
SVM_RUNTIME_FUNCTION(kRemainder, svm_remainder, Pure);
SVM_RUNTIME_FUNCTION(kStore, svm_store, UsesStack);
SVM_RUNTIME_FUNCTION(kMoveSp, svm_move_sp, UsesStack);
SVM_RUNTIME_FUNCTION(kPrintTop, svm_print_top, UsesStack);
SVM_RUNTIME_FUNCTION(kCopy, svm_copy, UsesStack);
SVM_RUNTIME_FUNCTION(kDiscard, svm_discard, UsesStack);
SVM_RUNTIME_FUNCTION(kNotEqual, svm_not_equal, UsesStack);
SVM_RUNTIME_FUNCTION(kTopBits, svm_top_bits, UsesStack);

#undef SVM_RUNTIME_FUNCTION

}  // namespace rt

// The machine's state, but for what is on its stacks.
inline constexpr ir::Variable kSpVariable{0};
inline constexpr ir::Variable kAboveVariable{1};  // As in runtime::svm::Extent.
inline constexpr ir::Variable kCallDepthVariable{2};
constexpr ir::Variable register_variable(uint8_t number) {
  return ir::Variable(kCallDepthVariable.index() + number);
}

// `size` is 1, 2, 4 or 8.
ir::Width width_of(uint32_t size, bool is_signed = false);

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
  std::map<std::string_view, ir::FunctionId> runtime_functions_;
  std::map<std::string_view, ir::DataId> constants_;
};

}  // namespace aot::svm
