#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "codegen/ir/module.hpp"

namespace codegen::ir {

// Who calls whom, through Call or Guard. Neighbours are listed once for each call.
class CallGraph {
 public:
  explicit CallGraph(const Module& module);

  std::span<const FunctionId> callees(FunctionId caller) const { return callees_[caller]; }
  std::span<const FunctionId> callers(FunctionId callee) const { return callers_[callee]; }

  // Every function, after all that it calls outside its own component, whose members are adjacent.
  std::span<const FunctionId> bottom_up() const { return bottom_up_; }
  std::vector<FunctionId> top_down() const { return {bottom_up_.rbegin(), bottom_up_.rend()}; }
  // Functions that can reach each other share a component.
  uint32_t component(FunctionId function) const { return components_[function]; }
  bool is_recursive(FunctionId function) const { return is_recursive_[function]; }
  // How many calls of itself the function contains.
  size_t self_calls(FunctionId function) const;

 private:
  IdVector<FunctionId, std::vector<FunctionId>> callees_;
  IdVector<FunctionId, std::vector<FunctionId>> callers_;
  std::vector<FunctionId> bottom_up_;
  IdVector<FunctionId, uint32_t> components_;
  IdVector<FunctionId, bool> is_recursive_;
};

}  // namespace codegen::ir
