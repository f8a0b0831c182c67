#include "aot/translation/function_builder.hpp"

#include <utility>

#include "codegen/ir/variables.hpp"

namespace aot::translation {

namespace ir = codegen::ir;

ir::Function function_of_integers(std::string name, size_t parameter_count, size_t result_count) {
  ir::Function function;
  function.name = std::move(name);
  function.signature = {std::vector(parameter_count, ir::Type::Int),
                        std::vector(result_count, ir::Type::Int)};
  return function;
}

FunctionBuilder::FunctionBuilder(ir::Module& module, ir::FunctionId id)
    : FunctionDraft{module.functions[id]}, Builder(draft), module_(module), id_(id) {
  move_to(draft.add_block());
  for (const ir::Type type : draft.signature.parameters) draft.add_parameter(ir::kEntryBlock, type);
  set_location(draft.location);
}

void FunctionBuilder::finish() {
  ir::promote_variables(draft);
  module_.functions[id_] = std::move(draft);
}

ir::Block FunctionBuilder::add_block(size_t parameter_count) {
  const Block block = draft.add_block();
  for (size_t index = 0; index < parameter_count; ++index) {
    draft.add_parameter(block, ir::Type::Int);
  }
  return block;
}

ir::Block FunctionBuilder::add_cold_block() {
  const Block block = add_block();
  draft[block].is_cold = true;
  return block;
}

std::vector<ir::Value> FunctionBuilder::call_function(ir::FunctionId callee,
                                                      std::vector<Value> arguments) {
  return call(callee, module_.functions[callee].signature.results, std::move(arguments));
}

void FunctionBuilder::jump_through(Value row, std::vector<ir::Edge> rows) {
  if (rows.size() == 1) return jump(std::move(rows.front()));
  switch_on(row, std::move(rows));
}

}  // namespace aot::translation
