// A counted loop of one block is vectorised if possible. Otherwise, if it is so small that counting
// and branching are much of its work, it is unrolled. Loops that count by more than one are not:
// they are often short, and working out their count takes a division.
#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "codegen/opt/loops/loop_passes.hpp"
#include "codegen/opt/loops/vectorizer.hpp"
#include "codegen/opt/loops/wide_loop.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

constexpr size_t kMaxUnrolledBody = 12;
constexpr int64_t kUnrollFactor = 4;

bool is_slow(Opcode opcode) {
  using enum Opcode;
  constexpr Opcode kSlow[] = {Call, Allocate, FDiv, Sqrt};
  return ir::is_division(opcode) || std::ranges::count(kSlow, opcode) != 0;
}

bool unroll(LoopEditor& editor, const CountedLoop& counted) {
  ir::Function& function = editor.function();
  const ir::BasicBlock body = function[editor.header(counted.loop)];
  if (!counted.count.counts_by_one() || body.instructions.size() > kMaxUnrolledBody ||
      std::ranges::any_of(body.instructions,
                          [&](Value x) { return is_slow(function[x].opcode); }) ||
      !editor.try_to_grow(body.instructions.size() * kUnrollFactor)) {
    return false;
  }

  WideLoop wide(editor, counted, kUnrollFactor);
  std::vector<Value> carried = wide.begin_body(wide.initial_values());
  for (int64_t copy = 0; copy < kUnrollFactor; ++copy) {
    ir::Cloner cloner(function);
    cloner.substitute_parameters(editor.header(counted.loop), carried);
    for (const Value value : body.instructions) {
      if (value != body.terminator()) cloner.copy_instruction(value, wide.builder().block());
    }
    carried = cloner.copy_of(editor.back_edge(counted.loop)).arguments;
  }
  wide.end_body(carried);
  wide.resume(carried);
  return true;
}

bool widen(LoopEditor& editor, Loop loop) {
  const std::optional<CountedLoop> counted = CountedLoop::of(editor, loop);
  if (!counted) return false;
  const std::optional<uint64_t> last = counted->count.constant_last_iteration();
  if (last && *last < WideLoop::kMinIterations) return false;
  return vectorize(editor, *counted) || unroll(editor, *counted);
}

}  // namespace

bool widen_loops(ir::Function& function) {
  return LoopEditor::edit_innermost(function, widen);
}

}  // namespace codegen::opt
