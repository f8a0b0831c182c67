#include "codegen/opt/scalar/clean_up.hpp"

#include "codegen/ir/cleanup.hpp"
#include "codegen/opt/scalar/number_values.hpp"
#include "codegen/opt/scalar/remove_dead_code.hpp"
#include "codegen/opt/scalar/remove_redundant_parameters.hpp"
#include "codegen/opt/scalar/simplify.hpp"
#include "codegen/opt/scalar/simplify_control_flow.hpp"

namespace codegen::opt {

std::span<const Pass> clean_up_passes() {
  static const Pass passes[] = {
      {"remove-redundant-parameters", remove_redundant_parameters},
      {"simplify", simplify},
      {"number-values", number_values},
      {"remove-dead-code", remove_dead_code},
      {"simplify-control-flow", simplify_control_flow},
  };
  return passes;
}

bool clean_up(PassContext& context, ir::Function& function) {
  constexpr size_t kMaxRounds = 5;
  const std::span<const Pass> passes = clean_up_passes();
  bool changed = false;
  for (size_t step = 0, idle = 0; step < kMaxRounds * passes.size() && idle < passes.size();
       ++step) {
    const Pass& pass = passes[step % passes.size()];
    if (!pass.on_function(context, function)) {
      ++idle;
      continue;
    }
    idle = 0;
    changed = true;
    // Only the last pass changes where edges lead.
    if (&pass == &passes.back()) ir::remove_unreachable_blocks(function);
  }
  return changed;
}

}  // namespace codegen::opt
