// The steps take turns until each has found nothing since the last change, or the rounds run out.
#include "codegen/opt/clean_up/clean_up.hpp"

#include "codegen/ir/edges.hpp"
#include "codegen/opt/clean_up/steps.hpp"

namespace codegen::opt {
namespace {

constexpr size_t kLargeFunctionSize = 4000;
constexpr size_t kGiantFunctionSize = 30'000;
constexpr size_t kTolerableGarbage = 100;

size_t count_live_values(const ir::Function& function) {
  size_t count = 0;
  for (const ir::BasicBlock& block : function.blocks) {
    count += block.parameters.size() + block.instructions.size();
  }
  return count;
}

// In a large function some corner nearly always has more to give, which the next clean-up gets.
size_t max_rounds(size_t function_size) {
  if (function_size > kGiantFunctionSize) return 1;
  return function_size > kLargeFunctionSize ? 2 : 5;
}

}  // namespace

bool is_giant(const ir::Function& function) {
  return function.values.size() > kGiantFunctionSize &&
         count_live_values(function) > kGiantFunctionSize;
}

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
  const size_t size = count_live_values(function);
  if (function.values.size() > size + size / 4 + kTolerableGarbage) function.compact();

  const std::span<const Pass> passes = clean_up_passes();
  const size_t max_steps = max_rounds(size) * passes.size();
  bool changed = false;
  for (size_t step = 0, idle = 0; step < max_steps && idle < passes.size(); ++step) {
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
