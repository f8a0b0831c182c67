// Each function has a version, which grows when a pass changes it. For each pass, the version at
// which it last found nothing to do is remembered.
#include "codegen/opt/pass_manager.hpp"

#include <bit>
#include <vector>

#include "codegen/ir/edges.hpp"

namespace codegen::opt {
namespace {

// Changes, all but surely, whenever the function's code does.
uint64_t fingerprint(const ir::Function& function) {
  constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;  // Times 2^64.
  uint64_t hash = 0;
  const auto mix = [&](uint64_t word) { hash = (std::rotl(hash, 23) + word + 1) * kGoldenRatio; };
  const auto mix_all = [&](const std::vector<ir::Value>& values) {
    for (const ir::Value value : values) mix(value.index());
    mix(values.size());
  };
  for (const ir::BasicBlock& block : function.blocks) {
    mix_all(block.parameters);
    mix_all(block.instructions);
    for (const ir::Value value : block.instructions) {
      mix(static_cast<uint64_t>(function[value].opcode));
      mix(function[value].entity);
      mix(function[value].immediate);
      mix_all(function[value].operands);
    }
    for (const ir::Edge& edge : block.successors) {
      mix(edge.target.index());
      mix_all(edge.arguments);
    }
  }
  return hash;
}

}  // namespace

PassManager::PassManager(ir::Module& module) : module_(module), versions_(module.functions.size()) {
  for (const ir::FunctionId id : versions_.ids()) note_change(id);
}

void PassManager::run(const Pass& pass) {
  if (pass.on_module) {
    run_on_module(pass);
    return;
  }
  if (!context_) context_.emplace(module_);
  bool changed = false;
  auto& settled = settled_versions_[pass.name];
  settled.resize(versions_.size());
  for (const ir::FunctionId id : versions_.ids()) {
    if (!module_.functions[id].has_body() || settled[id] == versions_[id]) continue;
    if (pass.skips && pass.skips(module_.functions[id])) continue;
    if (pass.on_function(*context_, module_.functions[id])) {
      note_change(id);
      changed = true;
    } else {
      settled[id] = versions_[id];
    }
  }
  if (changed) context_.reset();
}

void PassManager::note_change(ir::FunctionId function) {
  ++versions_[function];
  ir::Function& changed = module_.functions[function];
  if (changed.has_body()) ir::remove_unreachable_blocks(changed);
}

// Such a pass does not say which functions it has changed, and they are usually few.
void PassManager::run_on_module(const Pass& pass) {
  IdVector<ir::FunctionId, uint64_t> before;
  for (const ir::Function& function : module_.functions) before.add(fingerprint(function));
  if (!pass.on_module(module_)) return;
  context_.reset();
  versions_.resize(module_.functions.size());
  for (const ir::FunctionId id : versions_.ids()) {
    if (!before.contains(id) || before[id] != fingerprint(module_.functions[id])) note_change(id);
  }
}

}  // namespace codegen::opt
