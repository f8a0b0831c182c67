#pragma once

#include <string>

#include "codegen/ir/module.hpp"

namespace codegen::ir {

struct PrintOptions {
  bool locations = false;
};

// In the syntax that parser.hpp describes. Values are numbered in the order of their definitions.
std::string print(const Module& module, PrintOptions options = {});
std::string print(const Module& module, FunctionId function, PrintOptions options = {});

// Every function's control flow, for Graphviz.
std::string print_dot(const Module& module);

}  // namespace codegen::ir
