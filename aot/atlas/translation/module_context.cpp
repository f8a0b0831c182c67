#include "aot/atlas/translation/module_context.hpp"

#include <string>
#include <utility>

#include "aot/atlas/translation/static_strings.hpp"

namespace aot::atlas {

ModuleContext::ModuleContext(const Inference& inferred, ir::Module& output)
    : inference(inferred),
      module(output),
      heap(inferred, output),
      foreign_functions_(inferred.program().foreign_functions.size()),
      strings_(inferred.program().constants.size()),
      functions_(inferred.program().functions.size()) {
  find_call_targets();
}

void ModuleContext::find_call_targets() {
  const Program& program = inference.program();
  std::map<uint32_t, ShapeId> function_values;
  inference.graph().for_each_statement([&](const Statement& statement) {
    if (statement.performs(Operation::Call)) entry_is_called_ |= statement.operand == program.entry;
    if (statement.performs(Operation::LoadConstant) && statement.type == Kind::Function) {
      function_values[function_index(program.constants[statement.operand])] =
          inference.flow().shape_of(statement.result, Kind::Function);
    }
  });
  entry_is_called_ |= function_values.contains(program.entry);
  for (const auto& [index, shape] : function_values) {
    const uint32_t count = program.functions[index].argument_count;
    const auto call = indirect_calls_.try_emplace({shape, count}, IndirectCall{shape, count});
    call.first->second.targets.push_back(index);
  }
}

ir::Effects ModuleContext::effects_of(rt::Behaviour behaviour) const {
  ir::Effects effects{.reads_memory = behaviour != rt::Behaviour::Pure,
                      .is_observable = behaviour >= rt::Behaviour::Observable,
                      .never_returns = behaviour == rt::Behaviour::NeverReturns};
  if (behaviour == rt::Behaviour::ChangesText) {
    effects.writes = {heap.text_regions(true).wide_pointer, heap.text_regions(true).contents};
  }
  return effects;
}

ir::FunctionId ModuleContext::runtime_function(const rt::Function& function) {
  return runtime_functions_.declare(module, function,
                                    [&](rt::Behaviour behaviour) { return effects_of(behaviour); });
}

ir::FunctionId ModuleContext::foreign_function(uint32_t index) {
  ir::FunctionId& id = foreign_functions_[index];
  if (id) return id;
  const ForeignFunction& foreign = inference.program().foreign_functions[index];
  ir::Signature signature;
  for (const Kind type : foreign.parameters) signature.parameters.push_back(bits_type_of(type));
  if (foreign.result != Kind::Unit) signature.results.push_back(bits_type_of(foreign.result));
  return id = translation::declare_external(module, foreign.name, std::move(signature),
                                            {.reads_memory = false});
}

ir::DataId ModuleContext::string_constant(uint32_t index) {
  ir::DataId& id = strings_[index];
  if (id) return id;
  return id = add_static_string(module, "string." + std::to_string(index),
                                inference.program().constants[index].text);
}

Callee ModuleContext::declare(std::string name, std::vector<ValueId> parameters, ValueId result) {
  ir::Function function;
  function.name = std::move(name);
  for (const ValueId parameter : parameters) {
    for (const ir::Type type : Representation(inference, parameter).types()) {
      function.signature.parameters.push_back(type);
    }
  }
  if (result) function.signature.results = Representation(inference, result).types();
  return {module.functions.add(std::move(function)), std::move(parameters), result};
}

const Callee& ModuleContext::function(uint32_t index) {
  if (!functions_[index]) {
    const FunctionGraph& graph = inference.graph().functions[index];
    const bool is_only_entered = index == inference.program().entry && !entry_is_called_;
    functions_[index] = declare(inference.program().functions[index].name, graph.parameters,
                                is_only_entered ? ValueId() : graph.result);
    pending_functions_.push_back(index);
  }
  return *functions_[index];
}

const Callee* ModuleContext::indirect_callee(ShapeId shape, uint32_t argument_count,
                                             ir::LocationId call) {
  const auto found = indirect_calls_.find({shape, argument_count});
  if (found == indirect_calls_.end()) return nullptr;
  IndirectCall& indirect = found->second;
  if (indirect.targets.size() == 1) return &function(indirect.targets[0]);
  if (!indirect.dispatcher) {
    indirect.dispatcher = declare_dispatcher(shape, argument_count);
    indirect.first_call = call;
    pending_dispatchers_.push_back(&indirect);
  }
  return &*indirect.dispatcher;
}

Callee ModuleContext::declare_dispatcher(ShapeId shape, uint32_t argument_count) {
  const Flow& flow = inference.flow();
  const auto part = [&](uint32_t position) {
    return flow[flow.member(shape, signature_member(argument_count, position))].content;
  };
  std::vector<ValueId> parameters;
  for (uint32_t position = 0; position < argument_count; ++position) {
    parameters.push_back(part(position));
  }
  Callee dispatcher = declare("dispatch." + std::to_string(module.functions.size()),
                              std::move(parameters), part(argument_count));
  module.functions[dispatcher.id].signature.parameters.push_back(ir::Type::Int);
  dispatcher.is_dispatcher = true;
  return dispatcher;
}

std::optional<uint32_t> ModuleContext::take_pending_function() {
  if (pending_functions_.empty()) return std::nullopt;
  const uint32_t index = pending_functions_.back();
  pending_functions_.pop_back();
  return index;
}

const IndirectCall* ModuleContext::take_pending_dispatcher() {
  if (pending_dispatchers_.empty()) return nullptr;
  const IndirectCall* call = pending_dispatchers_.back();
  pending_dispatchers_.pop_back();
  return call;
}

}  // namespace aot::atlas
