// Builds IR for Atto values and variables.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "aot/atto/translation/context.hpp"
#include "aot/translation/function_builder.hpp"

namespace aot::atto {

// An abi::Value. Whoever holds it holds one count of it.
struct Operand {
  ir::Value tag;
  ir::Value bits;
};

class Emitter : public translation::FunctionBuilder {
 public:
  // The first so many variables are SSA values in this function, and the rest stay in memory.
  Emitter(Context& context, ir::FunctionId id, Slot slots_in_registers = 0)
      : FunctionBuilder(context.module, id),
        context_(context),
        slots_in_registers_(slots_in_registers) {}

  Context& context() const { return context_; }
  // The number of active calls, which every function but the start takes first.
  ir::Value call_depth() const { return parameter(0); }
  // Of a block whose parameters are tags and bits.
  Operand operand_of(ir::Block block, size_t index = 0) const {
    return {parameter(2 * index, block), parameter(2 * index + 1, block)};
  }

  std::vector<ir::Value> call_runtime(const rt::Function& callee, std::vector<ir::Value> arguments);
  Operand call_for_operand(ir::FunctionId callee, std::vector<ir::Value> arguments);
  Operand call_for_operand(const rt::Function& callee, std::vector<ir::Value> arguments);
  void require(ir::Value condition, abi::Fault fault);

  Operand tagged(abi::Tag tag, ir::Value bits) { return {integer(tag), bits}; }
  Operand literal(abi::Value value);
  Operand null() { return literal({abi::kNull, 0}); }
  // What a code that meets an error returns.
  Operand failure() { return literal({abi::kError, abi::kFailedCode}); }
  Operand constant(int32_t index);
  ir::Value has_tag(Operand operand, abi::Tag tag);
  ir::Value is_true(Operand operand);
  void retain(Operand operand) { change_count(rt::kRetain, operand); }
  void release(Operand operand) { change_count(rt::kRelease, operand); }

  // Of the abi::Stack of the code with this number.
  ir::Value stack_address(ir::Value code);
  ir::Value load_stack_depth(ir::Value code);

  // These leave counts alone.
  Operand read_variable(Slot slot);
  void write_variable(Slot slot, Operand operand);
  ir::Value variable_address(Slot slot);
  // Of those in registers: sets them to null, or copies them to or from memory.
  void start_variables();
  void save_variables();
  void load_variables();

 private:
  void change_count(const rt::Function& callee, Operand operand);
  ir::Value stack_offset(ir::Value code);
  ir::MemoryAddress variable_part(Slot slot, size_t offset);
  Operand load_variable(Slot slot);
  void store_variable(Slot slot, Operand operand);

  Context& context_;
  Slot slots_in_registers_;
};

}  // namespace aot::atto
