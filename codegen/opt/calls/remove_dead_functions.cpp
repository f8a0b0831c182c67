// Searches the call graph from the exported functions. Those that it misses keep only their names,
// since functions are known by their indexes.
#include <utility>
#include <vector>

#include "codegen/ir/call_graph.hpp"
#include "codegen/opt/calls/call_passes.hpp"

namespace codegen::opt {

bool remove_dead_functions(ir::Module& module) {
  const ir::CallGraph calls(module);
  IdVector<ir::FunctionId, bool> is_live(module.functions.size());
  std::vector<ir::FunctionId> unexplored;
  const auto mark = [&](ir::FunctionId id) {
    if (!is_live[id]) unexplored.push_back(id);
    is_live[id] = true;
  };
  for (const ir::FunctionId id : module.functions.ids()) {
    if (module.functions[id].linkage != ir::Linkage::Internal) mark(id);
  }
  while (!unexplored.empty()) {
    const ir::FunctionId caller = unexplored.back();
    unexplored.pop_back();
    for (const ir::FunctionId callee : calls.callees(caller)) mark(callee);
  }

  bool changed = false;
  for (const ir::FunctionId id : module.functions.ids()) {
    ir::Function& function = module.functions[id];
    if (is_live[id] || !function.has_body()) continue;
    ir::Function deleted;
    deleted.name = std::move(function.name);
    function = std::move(deleted);
    changed = true;
  }
  return changed;
}

}  // namespace codegen::opt
