// Builds IR for Atto values and variables.
#pragma once

#include <vector>

#include "aot/atto/translation/context.hpp"
#include "codegen/ir/builder.hpp"

namespace aot::atto {

// An abi::Value. Whoever holds it holds one count of it.
struct Operand {
  ir::Value tag;
  ir::Value bits;
};

// The two translations of a code.
enum class Path : uint8_t {
  Fast,     // The top of the stack and the busiest variables are SSA values.
  General,  // All is in memory between words, and the code is kept small.
};

class Emitter : public ir::Builder {
 public:
  // Starts the function's entry block.
  Emitter(Context& context, ir::Function& function, bool has_variables = false);

  Context& context() const { return context_; }
  Path path() const { return path_; }
  void set_path(Path path) { path_ = path; }
  ir::Value parameter(size_t index) const { return function()[ir::kEntryBlock].parameters[index]; }

  ir::Block add_block(size_t parameter_count = 0, bool is_cold = false);
  // Of a block whose parameters are tags and bits.
  Operand operand_of(ir::Block block, size_t index = 0) const;
  // Runs `otherwise` in a cold block, which it must end, and goes on where the condition holds.
  template <typename Otherwise>
  void continue_if(ir::Value condition, Otherwise otherwise) {
    if (function().constant_bits(condition) == 1) return;
    const ir::Block next = add_block();
    const ir::Block failure = add_block(0, true);
    branch(condition, {next}, {failure});
    move_to(failure);
    otherwise();
    move_to(next);
  }

  std::vector<ir::Value> call_runtime(const rt::Function& callee, std::vector<ir::Value> arguments);
  Operand call_for_operand(ir::FunctionId callee, std::vector<ir::Value> arguments);
  Operand call_for_operand(const rt::Function& callee, std::vector<ir::Value> arguments);
  void trap_unless(ir::Value condition, abi::Fault fault);

  Operand tagged(abi::Tag tag, ir::Value bits) { return {integer(tag), bits}; }
  Operand literal(abi::Value value);
  Operand constant(int32_t index);
  ir::Value has_tag(Operand operand, abi::Tag tag);
  ir::Value is_true(Operand operand);
  void retain(Operand operand) { change_count(rt::kRetain, operand); }
  void release(Operand operand) { change_count(rt::kRelease, operand); }

  ir::Value stack_address(ir::Value code);

  // These leave counts alone.
  Operand read_variable(Slot slot);
  void write_variable(Slot slot, Operand operand);
  ir::Value variable_address(Slot slot);
  // Of those that the fast path keeps in registers, and so on that path only.
  void start_variables();
  void save_variables();
  void load_variables();

 private:
  void change_count(const rt::Function& callee, Operand operand);
  ir::MemoryAddress variable_part(Slot slot, size_t offset);
  Operand load_variable(Slot slot);
  void store_variable(Slot slot, Operand operand);
  Slot slots_in_registers() const;

  Context& context_;
  bool has_variables_;
  Path path_ = Path::General;
};

}  // namespace aot::atto
