// The passes, in the order in which they run.
#include "codegen/opt/pipeline.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "codegen/opt/memory_passes.hpp"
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
    add({});

    // Loops.
    add({});
  }

  // What the back end needs.
  add({{"insert-counts", insert_counts}, {"simplify-counts", simplify_counts}});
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
