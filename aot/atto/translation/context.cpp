#include "aot/atto/translation/context.hpp"

#include <cstddef>
#include <string>
#include <utility>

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
  add_heap_description();
}

// A reference holds only what is older than itself, so there are no cycles.
void Context::add_heap_description() {
  using runtime::Layout;
  ir::Data offsets{.name = "atto.reference_offsets"};
  put(offsets, 0, uint32_t{offsetof(abi::Reference, owned)});
  ir::Data layouts{.name = "atlas_layouts",
                   .bytes = std::vector<uint8_t>(sizeof(Layout)),
                   .pointers = {{offsetof(Layout, object_offsets), module.data.add(offsets)}},
                   .linkage = ir::Linkage::Exported};
  put(layouts, offsetof(Layout, object_count), uint32_t{1});
  put(layouts, offsetof(Layout, size), uint32_t{sizeof(abi::Reference)});
  module.data.add(std::move(layouts));
  module.data.add(
      {.name = "atlas_may_form_cycles", .bytes = {0}, .linkage = ir::Linkage::Exported});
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
