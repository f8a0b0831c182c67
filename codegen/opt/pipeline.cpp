// The passes, in the order in which they run.
#include "codegen/opt/pipeline.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "codegen/opt/counts/insert_counts.hpp"
#include "codegen/opt/counts/simplify_counts.hpp"
#include "codegen/opt/loops/loop_passes.hpp"
#include "codegen/opt/memory/dissolve_objects.hpp"
#include "codegen/opt/memory/forward_loads.hpp"
#include "codegen/opt/memory/initialize_objects.hpp"
#include "codegen/opt/memory/remove_dead_stores.hpp"
#include "codegen/opt/memory/sink_allocations.hpp"
#include "codegen/opt/pass_manager.hpp"

namespace codegen::opt {
namespace {

std::vector<Pass> schedule(Level level) {
  std::vector<Pass> passes;
  const auto add = [&](std::initializer_list<Pass> more) { passes.insert(passes.end(), more); };

  if (level == Level::O2) {
    // Calls and scalars.
    add({});

    // Memory.
    add({{"sink-allocations", sink_allocations},
         {"dissolve-objects", dissolve_objects},
         {"initialize-objects", initialize_objects},
         {"forward-loads", forward_loads},
         {"remove-dead-stores", remove_dead_stores}});

    // Loops.
    const Pass hoist{"hoist-invariants", hoist_invariants};
    const Pass ranges{"simplify-by-ranges", simplify_by_ranges};
    const Pass unswitch{"unswitch-loops", unswitch_loops};
    const Pass unroll{"unroll-loops-fully", unroll_loops_fully};
    add({hoist, {"rotate-loops", rotate_loops}});
    add({ranges, unroll});
    add({hoist, unswitch});
    add({{"version-loops", version_loops}});
    add({ranges, {"delete-loops", delete_loops}});
    add({{"widen-loops", widen_loops}, {"reduce-strength", reduce_strength}});
  }

  // What the back end needs.
  add({{"insert-counts", insert_counts}});
  if (level == Level::O2) add({{"forward-loads", forward_loads}});  // Of what stores overwrite.
  add({{"simplify-counts", simplify_counts}});
  return passes;
}

}  // namespace

void run_pipeline(ir::Module& module, Level level, const PassRunner& runner) {
  PassManager manager(module);
  for (const Pass& pass : schedule(level)) runner(pass.name, [&] { manager.run(pass); });
}

void run_pass(ir::Module& module, std::string_view name) {
  const std::vector<Pass> passes = schedule(Level::O2);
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
