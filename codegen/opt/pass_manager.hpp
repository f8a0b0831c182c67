#pragma once

#include <functional>
#include <map>
#include <string_view>
#include <type_traits>

#include "codegen/opt/analysis/effects.hpp"

namespace codegen::opt {

// Works on a module or on each function with a body, and returns whether it changed anything. It
// is handed only reachable blocks, in reverse postorder, and need not keep them so.
struct Pass {
  template <typename Run>
  Pass(std::string_view pass_name, Run run) : name(pass_name) {
    if constexpr (std::is_invocable_v<Run, ir::Module&>) {
      on_module = run;
    } else if constexpr (std::is_invocable_v<Run, ir::Function&>) {
      on_function = [run](ir::Module&, ir::Function& function) { return run(function); };
    } else if constexpr (std::is_invocable_v<Run, const ModuleEffects&, ir::Function&>) {
      with_effects = run;
    } else {
      on_function = run;
    }
  }

  std::string_view name;
  std::function<bool(ir::Module&)> on_module;
  std::function<bool(ir::Module&, ir::Function&)> on_function;
  std::function<bool(const ModuleEffects&, ir::Function&)> with_effects;
};

// Runs passes, but not on a function where the same pass has found nothing to do and nothing has
// changed since.
class PassManager {
 public:
  explicit PassManager(ir::Module& module);

  void run(const Pass& pass);

 private:
  using Version = uint32_t;

  bool run_on(const Pass& pass, ir::Function& function);
  void note_change(ir::FunctionId function);
  void note_change_everywhere();

  ir::Module& module_;
  std::optional<ModuleEffects> effects_;  // Kept until a pass on the module changes it.
  IdVector<ir::FunctionId, Version> versions_;
  std::map<std::string_view, IdVector<ir::FunctionId, Version>> settled_versions_;
};

}  // namespace codegen::opt
