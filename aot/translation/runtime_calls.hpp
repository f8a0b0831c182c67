// How a front end declares the runtime's functions in the IR. It lists them in a table, and sorts
// them by a `Behaviour` of its own, which says what they may do to its memory.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "codegen/ir/module.hpp"
#include "codegen/ir/native_signature.hpp"

namespace aot::translation {

template <typename Behaviour>
struct RuntimeFunction {
  std::string_view name;
  codegen::ir::Signature (*signature)();
  Behaviour behaviour;
};

// A row of such a table. The signature is that of `scope::name` in the runtime's header.
#define RUNTIME_FUNCTION(constant, scope, name, behaviour)                     \
  inline constexpr ::aot::translation::RuntimeFunction<Behaviour> constant = { \
      #name, ::codegen::ir::native_signature<decltype(scope::name)>, Behaviour::behaviour}

codegen::ir::FunctionId declare_external(codegen::ir::Module& module, std::string name,
                                         codegen::ir::Signature signature,
                                         codegen::ir::Effects effects);

// Declares each function once, when it is first called.
class RuntimeDeclarations {
 public:
  template <typename Behaviour, typename EffectsOf>
  codegen::ir::FunctionId declare(codegen::ir::Module& module,
                                  const RuntimeFunction<Behaviour>& function,
                                  EffectsOf effects_of) {
    codegen::ir::FunctionId& id = ids_[function.name];
    if (id) return id;
    return id = declare_external(module, std::string(function.name), function.signature(),
                                 effects_of(function.behaviour));
  }

 private:
  std::map<std::string_view, codegen::ir::FunctionId> ids_;
};

}  // namespace aot::translation
