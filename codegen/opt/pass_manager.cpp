#include "codegen/opt/pass_manager.hpp"

#include "codegen/ir/cleanup.hpp"

namespace codegen::opt {

PassManager::PassManager(ir::Module& module) : module_(module) {
  note_change_everywhere();
}

void PassManager::run(const Pass& pass) {
  if (pass.on_module) {
    if (pass.on_module(module_)) note_change_everywhere();
    return;
  }
  PassContext context(module_);
  auto& settled = settled_versions_[pass.name];
  settled.resize(versions_.size());
  for (const ir::FunctionId id : versions_.ids()) {
    if (!module_.functions[id].has_body() || settled[id] == versions_[id]) continue;
    if (pass.on_function(context, module_.functions[id])) {
      note_change(id);
    } else {
      settled[id] = versions_[id];
    }
  }
}

void PassManager::note_change(ir::FunctionId function) {
  ++versions_[function];
  ir::remove_unreachable_blocks(module_.functions[function]);
}

void PassManager::note_change_everywhere() {
  versions_.resize(module_.functions.size());
  for (const ir::FunctionId id : versions_.ids()) {
    if (module_.functions[id].has_body()) note_change(id);
  }
}

}  // namespace codegen::opt
