// A loop that can repeat at most a few times becomes a chain of copies, the original being the
// last. The other copies keep their tests, which fold once the counters are constants.
#include <cstdint>
#include <optional>

#include "codegen/opt/loops/loop_passes.hpp"
#include "codegen/opt/loops/trip_count.hpp"

namespace codegen::opt {
namespace {

constexpr uint64_t kMaxFullyUnrolledIterations = 16;
constexpr size_t kMaxFullyUnrolledSize = 200;

bool unroll_fully(LoopEditor& editor, Loop loop) {
  const size_t size = count_instructions(editor.function(), editor.blocks(loop));
  if (size > kMaxFullyUnrolledSize) return false;
  const std::optional<TripCount> count = TripCount::of(editor, loop, Inductions(editor, loop));
  const std::optional<uint64_t> copies = count ? count->constant_last_iteration() : std::nullopt;
  if (!copies || *copies >= kMaxFullyUnrolledIterations ||
      (*copies + 1) * size > kMaxFullyUnrolledSize || !editor.try_to_grow(*copies * size)) {
    return false;
  }

  ir::Block following = editor.header(loop);
  for (uint64_t made = 0; made < *copies; ++made) {
    const ir::Cloner cloner = editor.copy(editor.blocks(loop));
    const ir::Block header = cloner.copy_of(editor.header(loop));
    for (ir::Edge& edge : editor.function()[cloner.copy_of(editor.latch(loop))].successors) {
      if (edge.target == header) edge.target = following;
    }
    following = header;
  }
  editor.entry_edge(loop).target = following;
  editor.remove_back_edge(loop);
  return true;
}

}  // namespace

bool unroll_loops_fully(ir::Function& function) {
  return LoopEditor::edit_innermost(function, unroll_fully);
}

}  // namespace codegen::opt
