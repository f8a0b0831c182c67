#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "codegen/ir/module.hpp"

namespace codegen::opt {

enum class Level : uint8_t { O0, O2 };

// Is handed each pass to run, so that it can time it, or print or check the module after it.
using PassRunner = std::function<void(std::string_view name, const std::function<void()>& run)>;

// Takes a front end's module to the form that the back end needs: counts inserted, and no
// unreachable blocks.
void run_pipeline(ir::Module& module, Level level, const PassRunner& runner);

// Throws std::invalid_argument unless the name is one of pass_names() or a part of clean-up.
void run_pass(ir::Module& module, std::string_view name);

std::vector<std::string_view> pass_names();

}  // namespace codegen::opt
