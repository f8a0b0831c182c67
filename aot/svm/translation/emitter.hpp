// Builds IR for SVM's registers, its return stack, and addresses in its stack of bytes.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "aot/svm/translation/context.hpp"
#include "aot/translation/function_builder.hpp"
#include "aot/translation/widths.hpp"

namespace aot::svm {

using translation::width_of_size;

class Emitter : public translation::FunctionBuilder {
 public:
  Emitter(Context& context, ir::FunctionId id)
      : FunctionBuilder(context.module, id), context_(context) {}

  Context& context() const { return context_; }

  std::vector<ir::Value> call_runtime(const rt::Function& callee, std::vector<ir::Value> arguments);
  void require(ir::Value condition, Fault fault);

  ir::Value code_of(Type type) { return integer(static_cast<uint8_t>(type)); }
  // The address of Context::literal.
  ir::Value literal(std::string_view bytes);
  // Keeps the bits. An Int is zero-extended.
  ir::Value as(ir::Type type, ir::Value value);

  ir::Value read(ir::Variable variable) { return get(variable, ir::Type::Int); }
  // Where the general path keeps a variable.
  ir::MemoryAddress state_address(ir::Variable variable);
  void save_state();
  void load_state();

  // Of the value whose last byte is the top one when sp is `base + offset`.
  ir::MemoryAddress stack_address(ir::Value base, int64_t offset);
  ir::Value stack_pointer(ir::Value base, int64_t offset);

  // The return stack holds the number of each active call.
  void push_call(ir::Value number);
  ir::Value pop_call();

 private:
  ir::Value address_of(Memory& memory);
  ir::MemoryAddress call_address(ir::Value depth);

  Context& context_;
};

}  // namespace aot::svm
