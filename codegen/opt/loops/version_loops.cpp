// Loop versioning. Tests before an innermost loop choose between the loop without its invariant
// checks (see speculation.cpp) and its checks of indexes (index_checks.cpp), and a cold copy of the
// loop as it was. The tests themselves never trap, so any trap comes from the copy, in its place.
#include <algorithm>
#include <optional>

#include "codegen/opt/loops/index_checks.hpp"
#include "codegen/opt/loops/loop_passes.hpp"
#include "codegen/opt/loops/speculation.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

constexpr size_t kMaxVersionedSize = 300;

// Beside a call, a few checks cost too little to be worth a copy.
bool always_calls(const LoopNest& nest, Loop loop) {
  const ir::Function& function = nest.function();
  return std::ranges::any_of(nest.blocks(loop), [&](Block block) {
    return nest.runs_every_iteration(loop, block) &&
           std::ranges::any_of(function[block].instructions,
                               [&](Value value) { return function[value].opcode == Opcode::Call; });
  });
}

}  // namespace

bool version_loops(const ModuleEffects& effects, ir::Function& function) {
  std::optional<GuardCeilings> ceilings;
  return LoopEditor::edit_innermost(function, [&](LoopEditor& editor, Loop loop) {
    const size_t size = count_instructions(function, editor.blocks(loop));
    if (size > kMaxVersionedSize || always_calls(editor, loop)) return false;
    // Before the first edit, which breaks SSA form.
    if (!ceilings) ceilings = find_guard_ceilings(effects.module(), function);
    const Speculation speculation(effects, editor, loop);
    IndexChecks index_checks(editor, loop, *ceilings);
    if ((speculation.empty() && index_checks.empty()) || !editor.try_to_grow(size)) return false;

    LoopGate gate(editor, loop, {editor.copy_as_fallback(loop)});
    speculation.apply(gate);
    index_checks.apply(gate);
    gate.jump(gate.entry());
    return true;
  });
}

}  // namespace codegen::opt
