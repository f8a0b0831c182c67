// The passes, in the order in which they run.
#include "codegen/opt/pipeline.hpp"

#include <algorithm>
#include <initializer_list>
#include <iterator>
#include <stdexcept>
#include <string>

#include "codegen/opt/calls/call_passes.hpp"
#include "codegen/opt/clean_up/clean_up.hpp"
#include "codegen/opt/counts/count_passes.hpp"
#include "codegen/opt/loops/loop_passes.hpp"
#include "codegen/opt/memory/memory_passes.hpp"
#include "codegen/opt/pass_manager.hpp"
#include "codegen/opt/ranges/simplify_by_ranges.hpp"
#include "codegen/opt/scalar/scalar_passes.hpp"

namespace codegen::opt {
namespace {

Pass except_on_giants(Pass pass) {
  pass.skips = is_giant;
  return pass;
}

std::vector<Pass> schedule(Level level) {
  std::vector<Pass> passes;
  const auto add = [&](std::initializer_list<Pass> more) { passes.insert(passes.end(), more); };

  const Pass clean{"clean-up", clean_up};
  // The same, where the passes that follow can do without it.
  const Pass tidy = except_on_giants(clean);
  const Pass thread{"thread-jumps", thread_jumps};
  const Pass prune{"remove-dead-functions", remove_dead_functions};
  const Pass signatures{"simplify-signatures", simplify_signatures};
  const Pass inlining{"inline-calls", inline_calls};
  const Pass dissolve{"dissolve-objects", dissolve_objects};
  const Pass initialize{"initialize-objects", initialize_objects};
  const Pass fold_loads{"fold-data-loads", fold_data_loads};
  const Pass forward{"forward-loads", forward_loads};
  const Pass hoist{"hoist-invariants", hoist_invariants};
  const Pass ranges{"simplify-by-ranges", simplify_by_ranges};
  const Pass unroll{"unroll-loops-fully", unroll_loops_fully};
  const Pass select{"convert-ifs", convert_ifs};
  const Pass sink{"sink-values", sink_values};

  if (level == Level::O2) {
    add({{"forget-variables", forget_variables}});

    // Calls.
    add({prune, clean, {"sink-allocations", sink_allocations}, signatures, dissolve, tidy});
    add({inlining, prune, signatures, tidy});
    add({{"unroll-recursion", unroll_recursion}, tidy, thread, tidy});
    add({{"recursion-to-loops", recursion_to_loops}, tidy});
    add({{"inline-early-exits", inline_early_exits}, inlining, prune, tidy});

    // Memory.
    add({dissolve, tidy});
    add({initialize, forward, clean, signatures, fold_loads, tidy, thread, tidy});
    add({{"unbox-results", unbox_results}, {"unbox-arguments", unbox_arguments}, dissolve});
    add({forward, {"remove-dead-stores", remove_dead_stores}, tidy});

    // Branches.
    add({{"merge-comparisons", merge_comparisons}, select, tidy});
    add({{"split-conditions", split_conditions}, tidy, sink, thread, tidy});

    // Loops.
    add({hoist, {"rotate-loops", rotate_loops}, clean});
    add({ranges, unroll, tidy, unroll, tidy});
    add({dissolve, initialize, forward, fold_loads, clean});
    add({hoist, {"unswitch-loops", unswitch_loops}, tidy});
    add({{"version-loops", version_loops}, clean});
    add({ranges, {"delete-loops", delete_loops}, tidy, select, tidy});
    add({{"preload-cells", preload_cells}, forward, clean, hoist});
    add({{"carry-stores", carry_stores}, {"widen-loops", widen_loops}, tidy});
    add({{"reduce-strength", reduce_strength}});

    // What would have hidden the program's meaning from the passes above.
    add({{"form-switches", form_switches}, {"expand-divisions", expand_divisions}, clean});
    add({{"rederive-parameters", rederive_parameters}, tidy, sink});
  }

  // What the back end needs.
  add({{"insert-counts", insert_counts}});
  if (level == Level::O2) add({{"reuse-loads", reuse_loads}});
  add({{"simplify-counts", simplify_counts}});
  return passes;
}

}  // namespace

void run_pipeline(ir::Module& module, Level level, const PassRunner& runner) {
  PassManager manager(module);
  for (const Pass& pass : schedule(level)) runner(pass.name, [&] { manager.run(pass); });
}

void run_pass(ir::Module& module, std::string_view name) {
  std::vector<Pass> passes = schedule(Level::O2);
  std::ranges::copy(clean_up_passes(), std::back_inserter(passes));
  const auto pass = std::ranges::find(passes, name, &Pass::name);
  if (pass == passes.end()) throw std::invalid_argument("no pass is called " + std::string(name));
  PassManager(module).run(*pass);
}

std::vector<std::string_view> pass_names() {
  std::vector<std::string_view> names;
  for (const Pass& pass : schedule(Level::O2)) {
    if (std::ranges::find(names, pass.name) == names.end()) names.push_back(pass.name);
  }
  return names;
}

}  // namespace codegen::opt
