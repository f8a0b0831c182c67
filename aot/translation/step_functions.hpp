// Where Atto and SVM cannot know the shape of the stack, they fall back on a general path, which
// has code for every address of the program. So that code must be small. It is mostly calls of
// steps: functions that each do one kind of instruction on a state that lies in memory. A step has
// no locations, so a trap in it names the place of its call.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <utility>

#include "aot/translation/function_builder.hpp"

namespace aot::translation {

// Declares a function that is never inlined.
inline codegen::ir::FunctionId add_outlined(codegen::ir::Module& module, std::string name,
                                            size_t parameter_count, size_t result_count) {
  codegen::ir::Function function =
      function_of_integers(std::move(name), parameter_count, result_count);
  function.is_inlinable = false;
  return module.functions.add(std::move(function));
}

class StepFunctions {
 public:
  // The step of this name. The first request declares it, and has `define(id)` give it a body.
  template <typename Define>
  codegen::ir::FunctionId get(codegen::ir::Module& module, const std::string& name,
                              size_t parameter_count, size_t result_count, Define define) {
    codegen::ir::FunctionId& id = ids_[name];
    if (id) return id;
    id = add_outlined(module, name, parameter_count, result_count);
    define(id);
    return id;
  }

 private:
  std::map<std::string, codegen::ir::FunctionId> ids_;
};

}  // namespace aot::translation
