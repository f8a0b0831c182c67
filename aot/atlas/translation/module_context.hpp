#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "aot/atlas/translation/heap_layout.hpp"
#include "aot/atlas/translation/runtime_functions.hpp"

namespace aot::atlas {

// An IR function, with the values whose representations its parameters and result have.
struct Callee {
  ir::FunctionId id;
  std::vector<ValueId> parameters;
  ValueId result;              // None for an entry function whose result nothing can use.
  bool is_dispatcher = false;  // It takes the index of its target as well.
};

// The calls with one argument count through function values of one shape.
struct IndirectCall {
  ShapeId shape;
  uint32_t argument_count;
  std::vector<uint32_t> targets{};  // Ascending.
  std::optional<Callee> dispatcher{};
  ir::LocationId first_call{};  // The dispatcher has no place of its own in the source.
};

// What the functions of a module share. Things are declared when first asked for, so only code that
// can run is translated.
class ModuleContext {
 public:
  ModuleContext(const Inference& inferred, ir::Module& output);

  ir::FunctionId runtime_function(const rt::Function& function);
  ir::FunctionId foreign_function(uint32_t index);
  ir::DataId string_constant(uint32_t index);
  const Callee& function(uint32_t index);
  // Null if no function value of the shape takes this many arguments.
  const Callee* indirect_callee(ShapeId shape, uint32_t argument_count, ir::LocationId call);

  // Each declared function is handed out once, to be given its body.
  std::optional<uint32_t> take_pending_function();
  const IndirectCall* take_pending_dispatcher();

  const Inference& inference;
  ir::Module& module;
  HeapLayout heap;

 private:
  void find_call_targets();
  Callee declare(std::string name, std::vector<ValueId> parameters, ValueId result);
  Callee declare_dispatcher(ShapeId shape, uint32_t argument_count);
  ir::Effects effects_of(rt::Behaviour behaviour) const;

  bool entry_is_called_ = false;
  translation::RuntimeDeclarations runtime_functions_;
  std::vector<ir::FunctionId> foreign_functions_;
  std::vector<ir::DataId> strings_;
  std::vector<std::optional<Callee>> functions_;
  std::map<std::pair<ShapeId, uint32_t>, IndirectCall> indirect_calls_;
  std::vector<uint32_t> pending_functions_;
  std::vector<const IndirectCall*> pending_dispatchers_;
};

}  // namespace aot::atlas
