// If a counted loop has no effect and carries only induction variables, its last iteration does not
// depend on the others, so the loop is entered there and not repeated. Whatever of that iteration
// is unused is then dead code. A copy of the loop serves when the count's conditions fail; usually
// they are known to hold, and it goes too.
#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "codegen/opt/loops/loop_passes.hpp"
#include "codegen/opt/loops/trip_count.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

bool has_no_effect(const LoopNest& nest, Loop loop) {
  const ir::Function& function = nest.function();
  const auto is_silent = [&](Value value) {
    const Opcode opcode = function[value].opcode;
    return only_gives_value(opcode) || ir::has_trait(opcode, ir::kTerminator);
  };
  return std::ranges::all_of(nest.blocks(loop), [&](ir::Block block) {
    return std::ranges::all_of(function[block].instructions, is_silent);
  });
}

// Such a cycle has several entries, and nothing says that it ends.
bool has_inner_cycle(const LoopNest& nest, Loop loop) {
  return std::ranges::any_of(nest.blocks(loop), [&](ir::Block block) {
    return block != nest.latch(loop) &&
           std::ranges::any_of(nest.control_flow().successors(block), [&](ir::Block target) {
             return nest.forest().position(target) <= nest.forest().position(block);
           });
  });
}

bool skip_to_last_iteration(LoopEditor& editor, Loop loop) {
  if (!has_no_effect(editor, loop) || has_inner_cycle(editor, loop)) return false;
  const Inductions inductions(editor, loop);
  std::vector<Recurrence> variables;
  for (const Value parameter : editor.function()[editor.header(loop)].parameters) {
    std::optional<Recurrence> recurrence = inductions.of(parameter);
    if (!recurrence) return false;
    variables.push_back(std::move(*recurrence));
  }
  const std::optional<TripCount> count = TripCount::of(editor, loop, inductions);
  if (!count || !count->is_exact()) return false;

  LoopGate gate(editor, loop, {editor.copy_as_fallback(loop)});
  const Polynomial last = count->emit_last_iteration(gate);
  ir::Edge entry{editor.header(loop)};
  for (const Recurrence& variable : variables) {
    entry.arguments.push_back(variable.emit_at(gate, last));
  }
  gate.jump(std::move(entry));
  editor.remove_back_edge(loop);
  return true;
}

}  // namespace

bool delete_loops(ir::Function& function) {
  return LoopEditor::edit_innermost(function, skip_to_last_iteration);
}

}  // namespace codegen::opt
