// A parameter is redundant if every edge passes one same value or the parameter itself, or if it
// gets just what an earlier parameter of its block gets. Removing one can expose another, further
// on or in an enclosing loop, so the sweeps go forwards and backwards in turn.
#include <map>
#include <memory_resource>
#include <utility>
#include <vector>

#include "codegen/ir/edges.hpp"
#include "codegen/ir/replacements.hpp"
#include "codegen/opt/clean_up/steps.hpp"

namespace codegen::opt {
namespace {

class RedundantParameters {
 public:
  explicit RedundantParameters(ir::Function& function)
      : function_(function),
        incoming_(incoming_edges(function)),
        is_redundant_(function.values.size()) {}

  bool remove() {
    constexpr int kMaxSweeps = 6;
    for (int count = 0; count < kMaxSweeps; ++count) {
      const bool forwards = count % 2 == 0;
      if (!sweep(forwards)) break;
    }
    if (replacements_.empty()) return false;
    remove_parameters(function_, is_redundant_);
    replacements_.apply(function_);
    return true;
  }

 private:
  using Arguments = std::pmr::vector<ir::Value>;

  bool sweep(bool forwards) {
    bool found = false;
    const size_t count = function_.blocks.size();
    for (size_t step = 1; step < count; ++step) {
      found |= examine(ir::Block(forwards ? step : count - step));
    }
    return found;
  }

  bool examine(ir::Block block) {
    bool found = false;
    const std::vector<ir::Value>& parameters = function_[block].parameters;
    std::pmr::map<Arguments, ir::Value> by_arguments(&memory_);
    for (size_t index = 0; index < parameters.size(); ++index) {
      const ir::Value parameter = parameters[index];
      if (is_redundant_[parameter]) continue;
      Arguments arguments = arguments_for(block, index);
      ir::Value equal = sole_value(arguments);
      if (!equal) equal = by_arguments.try_emplace(std::move(arguments), parameter).first->second;
      if (equal == parameter) continue;
      replacements_.replace(parameter, equal);
      is_redundant_[parameter] = found = true;
    }
    return found;
  }

  // None stands for the parameter itself.
  Arguments arguments_for(ir::Block block, size_t index) {
    Arguments arguments(&memory_);
    arguments.reserve(incoming_[block].size());
    for (const ir::Edge* edge : incoming_[block]) {
      const ir::Value argument = replacements_.resolve(edge->arguments[index]);
      arguments.push_back(argument == function_[block].parameters[index] ? ir::Value() : argument);
    }
    return arguments;
  }

  static ir::Value sole_value(const Arguments& arguments) {
    ir::Value sole;
    for (const ir::Value argument : arguments) {
      if (argument && sole && argument != sole) return {};
      if (argument) sole = argument;
    }
    return sole;
  }

  ir::Function& function_;
  IdVector<ir::Block, std::vector<ir::Edge*>> incoming_;
  IdVector<ir::Value, bool> is_redundant_;
  ir::Replacements replacements_;
  std::pmr::monotonic_buffer_resource memory_;
};

}  // namespace

bool remove_redundant_parameters(ir::Function& function) {
  return RedundantParameters(function).remove();
}

}  // namespace codegen::opt
