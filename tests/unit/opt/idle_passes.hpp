// Finds the passes that a set of modules gives nothing to do.
#pragma once

#include <set>
#include <string>
#include <string_view>

#include "codegen/ir/printer.hpp"
#include "codegen/opt/pipeline.hpp"

namespace codegen::opt {

using PassNames = std::set<std::string_view>;

// Takes the passes that change something out of `idle`.
inline void optimise_watching(ir::Module& module, PassNames& idle) {
  run_pipeline(module, Level::O2, [&](std::string_view name, const auto& run) {
    const std::string before = idle.contains(name) ? ir::print(module) : "";
    run();
    if (idle.contains(name) && ir::print(module) != before) idle.erase(name);
  });
}

}  // namespace codegen::opt
