// A load of the element that the iteration before stored, as of row[x - 1] after row[x], takes the
// value from a new parameter of the header. That shortens the chain from one iteration to the next
// by a trip through memory. The load itself moves to the preheader, for the first iteration, so it
// must come before any check in the loop.
#include <optional>
#include <utility>
#include <vector>

#include "codegen/ir/edges.hpp"
#include "codegen/ir/replacements.hpp"
#include "codegen/opt/analysis/aliasing.hpp"
#include "codegen/opt/loops/induction.hpp"
#include "codegen/opt/loops/loop_editor.hpp"
#include "codegen/opt/loops/loop_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Opcode;
using ir::Value;

constexpr size_t kMaxCarryingSize = 200;

// The only instruction in the loop that may write the region, if it is a store that always runs.
Value sole_store(const LoopNest& nest, Loop loop, ir::Region region) {
  Value found;
  for (const ir::Block block : nest.blocks(loop)) {
    for (const Value value : nest.function()[block].instructions) {
      const ir::Instruction& writer = nest.function()[value];
      if (writer.opcode == Opcode::Call) return {};
      if (!is_store(writer.opcode) || writer.region() != region) continue;
      if (found || !nest.runs_every_iteration(loop, block)) return {};
      found = value;
    }
  }
  return found;
}

class StoreCarrier {
 public:
  StoreCarrier(const LoopNest& nest, Loop loop)
      : nest_(nest), loop_(loop), function_(nest.function()), inductions_(nest, loop) {}

  bool run(ir::Replacements& replacements) {
    bool changed = false;
    RegionSet stored;
    for (const Value value : std::vector(function_[nest_.header(loop_)].instructions)) {
      const ir::Instruction& instruction = function_[value];
      if (instruction.opcode == Opcode::Guard) break;
      if (is_store(instruction.opcode)) stored.add(instruction.region());
      if (instruction.opcode != Opcode::Load || stored.may_contain(instruction.region())) continue;
      if (const Value parameter = carry(instruction)) {
        replacements.replace(value, parameter);
        changed = true;
      }
    }
    return changed;
  }

 private:
  Value carry(ir::Instruction load) {
    const std::optional<Recurrence> index = inductions_.of(load.operands[1]);
    const Value store = index ? sole_store(nest_, loop_, load.region()) : Value();
    if (!index || !store || !trails(load, *index, function_[store])) return {};

    const Value parameter = function_.add_parameter(nest_.header(loop_), load.type);
    const Value stored = function_[store].operands[2];
    before_terminator(function_, nest_.latch(loop_), [&](ir::Builder& builder) {
      const Value next = builder.extend(stored, load.width);
      nest_.back_edge(loop_).arguments.push_back(next);
    });
    before_terminator(function_, nest_.preheader(loop_), [&](ir::Builder& builder) {
      load.operands[1] = index->start.emit(builder);
      const Value first = builder.append(std::move(load));
      nest_.entry_edge(loop_).arguments.push_back(first);
    });
    return parameter;
  }

  bool trails(const ir::Instruction& load, const Recurrence& index,
              const ir::Instruction& store) const {
    const std::optional<Recurrence> written = inductions_.of(store.operands[1]);
    return written && written->step == index.step &&
           written->start + store.immediate == index.start + index.step + load.immediate &&
           store.operands[0] == load.operands[0] && nest_.is_invariant(loop_, load.operands[0]) &&
           accessed_type(function_, store) == load.type && load.type != ir::Type::Ref &&
           store.width == ir::unsigned_width(load.width);
  }

  const LoopNest& nest_;
  Loop loop_;
  ir::Function& function_;
  Inductions inductions_;
};

}  // namespace

bool carry_stores(ir::Function& function) {
  ir::Replacements replacements;
  const bool changed = LoopEditor::edit_innermost(function, [&](LoopEditor& editor, Loop loop) {
    return count_instructions(function, editor.blocks(loop)) <= kMaxCarryingSize &&
           StoreCarrier(editor, loop).run(replacements);
  });
  replacements.apply(function);
  return changed;
}

}  // namespace codegen::opt
