#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <type_traits>

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// What a pass over one function may know of the others.
class PassContext {
 public:
  explicit PassContext(ir::Module& module) : module_(module) {}

  ir::Module& module() const { return module_; }
  // Worked out when first asked for.
  const ModuleEffects& effects() { return effects_ ? *effects_ : effects_.emplace(module_); }

 private:
  ir::Module& module_;
  std::optional<ModuleEffects> effects_;
};

// Works on a module or on each function with a body, and returns whether it changed anything. It
// is handed only reachable blocks, in reverse postorder, and need not keep them so. Before its
// function, a pass may take the module, its effects, or the whole context.
struct Pass {
  template <typename Run>
  Pass(std::string_view pass_name, Run run) : name(pass_name) {
    if constexpr (std::is_invocable_v<Run, ir::Module&>) {
      on_module = run;
    } else {
      on_function = [run](PassContext& context, ir::Function& function) {
        if constexpr (std::is_invocable_v<Run, ir::Function&>) {
          return run(function);
        } else if constexpr (std::is_invocable_v<Run, ir::Module&, ir::Function&>) {
          return run(context.module(), function);
        } else if constexpr (std::is_invocable_v<Run, const ModuleEffects&, ir::Function&>) {
          return run(context.effects(), function);
        } else {
          return run(context, function);
        }
      };
    }
  }

  std::string_view name;
  std::function<bool(const ir::Function&)> skips;  // If set, which functions it is not run on.
  std::function<bool(ir::Module&)> on_module;
  std::function<bool(PassContext&, ir::Function&)> on_function;
};

}  // namespace codegen::opt
