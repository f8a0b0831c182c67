#include "aot/atto/translation/context.hpp"

#include <cstddef>
#include <string>
#include <utility>

#include "aot/translation/layout_table.hpp"
#include "codegen/ir/data_writer.hpp"

namespace aot::atto {
namespace {

// Returns that of the heading, which those of the words follow.
ir::LocationId add_locations(ir::Module& module, const Code& code, uint32_t first_instruction) {
  const auto source = module.source_functions.add({code.name, code.heading_line});
  const ir::LocationId heading = module.locations.add({source, code.heading_line, UINT32_MAX});
  for (uint32_t word = 0; word < code.size(); ++word) {
    module.locations.add({source, code.lines[word], first_instruction + word});
  }
  return heading;
}

// The runtime gives references the first layout. One holds only what is older than itself, so there
// are no cycles.
void describe_references(ir::Module& module) {
  runtime::Field owned{};
  owned.offset = offsetof(abi::Reference, owned);
  owned.format.has_object = true;
  translation::LayoutTable(module).struct_header({owned}, sizeof(abi::Reference),
                                                 /*may_be_in_cycle=*/false);
}

}  // namespace

Context::Context(const Program& program, ir::Module& module, const std::vector<int32_t>& ranking)
    : program(program),
      module(module),
      stack_region(module.regions.add({})),
      variable_region(module.regions.add({})),
      stacks(module.data.add({.name = "atto.stacks",
                              .zeros = program.codes.size() * sizeof(abi::Stack),
                              .is_writable = true})),
      variables(module.data.add({.name = "atto.variables", .is_writable = true})),
      dispatcher(module.functions.add(translation::function_of_integers("atto.call", 2, 2))) {
  for (const int32_t variable : ranking) {
    slots_.emplace(variable, slots_.size());
    append(module.data[variables], abi::Value{abi::kNull, 0});
  }
  uint32_t word_count = 0;
  for (const Code& code : program.codes) {
    ir::Function function = translation::function_of_integers(code.name, 1, 2);
    function.location = add_locations(module, code, word_count);
    functions.push_back(module.functions.add(std::move(function)));
    word_count += code.size();
  }
  module.stack_overflow_trap = declare(rt::kTrapStackOverflow);
  describe_references(module);
}

ir::FunctionId Context::declare(const rt::Function& callee) {
  return declarations_.declare(module, callee, [&](rt::Behaviour behaviour) {
    ir::Effects effects{.never_returns = behaviour == rt::Behaviour::NeverReturns};
    if (behaviour == rt::Behaviour::UsesStacks) effects.writes = {stack_region};
    if (behaviour == rt::Behaviour::UsesVariables) effects.writes = {variable_region};
    if (behaviour == rt::Behaviour::UsesBoth) effects.writes = {stack_region, variable_region};
    effects.reads_memory = !effects.writes.empty();
    return effects;
  });
}

ir::DataId Context::literal(int32_t constant) {
  ir::DataId& id = literals_[constant];
  if (id) return id;
  const auto& text = std::get<std::string>(program.constants[constant]);
  ir::Data string{.name = "string." + std::to_string(constant)};
  put(string, 0, runtime::String{.header = 0, .length = text.size(), .wide = nullptr});
  string.bytes.insert(string.bytes.end(), text.begin(), text.end());
  return id = module.data.add(std::move(string));
}

}  // namespace aot::atto
