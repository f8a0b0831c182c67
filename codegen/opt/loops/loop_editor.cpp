// SSA form is mended by giving a copied value and its copies one variable, which each of them sets
// and each use in another block reads. promote_variables then places the block parameters.
#include "codegen/opt/loops/loop_editor.hpp"

#include <algorithm>

#include "codegen/ir/cleanup.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Value;

// One pass may add this many instructions to a function, and a fraction of those it has.
constexpr size_t kBaseAllowance = 3000;
constexpr size_t kAllowanceDivisor = 8;

}  // namespace

LoopEditor::LoopEditor(ir::Function& function)
    : LoopNest(function),
      allowance_(kBaseAllowance +
                 count_instructions(function, forest().order()) / kAllowanceDivisor) {}

bool LoopEditor::edit_all(ir::Function& function, const Edit& edit) {
  if (!has_cycle(function)) return false;
  LoopEditor editor(function);
  std::vector<Loop> loops;
  for (const Loop loop : editor.forest().loops()) {
    if (!editor.is_cold(loop)) loops.push_back(loop);
  }
  std::ranges::stable_sort(loops, std::greater(),
                           [&](Loop loop) { return editor.forest().depth(loop); });
  bool changed = editor.has_added_blocks();
  for (const Loop loop : loops) changed |= edit(editor, loop);
  if (!editor.originals_.empty()) editor.mend_ssa();
  return changed;
}

bool LoopEditor::edit_innermost(ir::Function& function, const Edit& edit) {
  return edit_all(function, [&](LoopEditor& editor, Loop loop) {
    return editor.forest().is_innermost(loop) && edit(editor, loop);
  });
}

bool LoopEditor::try_to_grow(size_t instructions) {
  if (instructions > allowance_) return false;
  allowance_ -= instructions;
  return true;
}

ir::Cloner LoopEditor::copy(std::span<const Block> blocks) {
  ir::Cloner cloner(function());
  cloner.copy_blocks(blocks);
  originals_.resize(function().values.size());
  const auto relate = [&](Value value) {
    if (!originals_[value]) originals_[value] = value;
    originals_[cloner.copy_of(value)] = originals_[value];
  };
  for (const Block block : blocks) {
    std::ranges::for_each(function()[block].parameters, relate);
    std::ranges::for_each(function()[block].instructions, relate);
  }
  return cloner;
}

Block LoopEditor::copy_as_fallback(Loop loop) {
  const ir::Cloner cloner = copy(blocks(loop));
  for (const Block block : blocks(loop)) function()[cloner.copy_of(block)].is_cold = true;
  const Block entry = function().add_block();
  function()[entry].is_cold = true;
  ir::Builder(function(), entry).jump({cloner.copy_of(header(loop)), entry_edge(loop).arguments});
  return entry;
}

void LoopEditor::remove_back_edge(Loop loop) {
  const bool repeats_if_true = function()[latch(loop)].successors[0].target == header(loop);
  keep_only_edge(function(), latch(loop), repeats_if_true ? 1 : 0);
}

void LoopEditor::mend_ssa() {
  IdVector<Value, bool> is_read(originals_.size());
  defined_in_.resize(function().values.size());
  for (const Block block : function().blocks.ids()) read_variables(block, is_read);
  for (const Block block : function().blocks.ids()) write_variables(block, is_read);
  ir::promote_variables(function());
}

// The reads go at the start of the block, before anything in it can set the same variables.
void LoopEditor::read_variables(Block block, IdVector<Value, bool>& is_read) {
  ir::Function& code = function();
  for (const Value parameter : code[block].parameters) defined_in_[parameter] = block;
  for (const Value instruction : code[block].instructions) defined_in_[instruction] = block;

  std::vector<Value> foreign;
  code.for_each_use(block, [&](Value& use) {
    if (!original_of(use) || defined_in_[use] == block) return;
    foreign.push_back(use);
    use = Value(code.values.size() + foreign.size() - 1);
  });
  if (foreign.empty()) return;

  const std::vector<Value> body = std::exchange(code[block].instructions, {});
  ir::Builder builder(code, block);
  for (const Value value : foreign) {
    is_read[original_of(value)] = true;
    builder.get(ir::Variable(original_of(value).index()), code[value].type);
  }
  code[block].instructions.insert(code[block].instructions.end(), body.begin(), body.end());
}

void LoopEditor::write_variables(Block block, const IdVector<Value, bool>& is_read) {
  ir::Function& code = function();
  std::vector<Value> written;
  const auto note = [&](Value value) {
    if (original_of(value) && is_read[original_of(value)]) written.push_back(value);
  };
  std::ranges::for_each(code[block].parameters, note);
  std::ranges::for_each(code[block].instructions, note);

  const Value terminator = code[block].terminator();
  code[block].instructions.pop_back();
  ir::Builder builder(code, block);
  for (const Value value : written) builder.set(ir::Variable(original_of(value).index()), value);
  code[block].instructions.push_back(terminator);
}

void before_terminator(ir::Function& function, Block block,
                       const std::function<void(ir::Builder&)>& emit) {
  const Value terminator = function[block].terminator();
  function[block].instructions.pop_back();
  ir::Builder builder(function, block);
  builder.set_location(function[terminator].location);
  emit(builder);
  function[block].instructions.push_back(terminator);
}

LoopGate::LoopGate(const LoopNest& nest, Loop loop, ir::Edge otherwise)
    : Builder(nest.function(), nest.preheader(loop)),
      entry_(nest.entry_edge(loop)),
      otherwise_(std::move(otherwise)) {
  set_location(function()[function()[nest.latch(loop)].terminator()].location);
  function()[block()].instructions.pop_back();
}

void LoopGate::require(Value condition, bool expected) {
  const ir::Edge next{function().add_block()};
  branch(condition, expected ? next : otherwise_, expected ? otherwise_ : next);
  move_to(next.target);
}

}  // namespace codegen::opt
