// Builds the body of one of a module's functions.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "codegen/ir/builder.hpp"
#include "codegen/ir/module.hpp"

namespace aot::translation {

// Still without a body.
codegen::ir::Function function_of_integers(std::string name, size_t parameter_count,
                                           size_t result_count);

// The module's functions move as more are declared, so a body grows in a copy.
struct FunctionDraft {
  codegen::ir::Function draft;
};

class FunctionBuilder : private FunctionDraft, public codegen::ir::Builder {
 public:
  using Block = codegen::ir::Block;
  using Value = codegen::ir::Value;

  // Starts the entry block of a function that has no body.
  FunctionBuilder(codegen::ir::Module& module, codegen::ir::FunctionId id);
  FunctionBuilder(const FunctionBuilder&) = delete;
  FunctionBuilder& operator=(const FunctionBuilder&) = delete;

  // Turns the variables into SSA form, and gives the module the body.
  void finish();

  Value parameter(size_t index, Block block = codegen::ir::kEntryBlock) const {
    return draft[block].parameters[index];
  }
  Block add_block(size_t parameter_count = 0);  // They are Ints.
  Block add_cold_block();

  std::vector<Value> call_function(codegen::ir::FunctionId callee, std::vector<Value> arguments);

  // A switch, or a jump if there is only one row. The last row is also for any other number.
  void jump_through(Value row, std::vector<codegen::ir::Edge> rows);

  // Runs `leave` in a block that it must end, and goes on where the condition is false.
  template <typename Leave>
  void leave_if(Value condition, Leave leave) {
    const Block taken = add_block();
    const Block next = add_block();
    branch(condition, {taken}, {next});
    move_to(taken);
    leave();
    move_to(next);
  }

  // Runs `otherwise` in a cold block that it must end, and goes on where the condition is true.
  template <typename Otherwise>
  void continue_if(Value condition, Otherwise otherwise) {
    if (draft.constant_bits(condition) == 1) return;
    const Block next = add_block();
    const Block failure = add_cold_block();
    branch(condition, {next}, {failure});
    move_to(failure);
    otherwise();
    move_to(next);
  }

 private:
  codegen::ir::Module& module_;
  codegen::ir::FunctionId id_;
};

}  // namespace aot::translation
