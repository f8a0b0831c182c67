// A header is a block that branches on a comparison of one of its own merges, the counter. Nothing
// more is asked of the loop's form: it may have other exits, and the counter may start again at
// zero.
#include "aot/atlas/inference/initialisation/counting_loops.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace aot::atlas {
namespace {

// The comparison on which the block branches, if it is `<` or `<=` at 64 bits.
const Statement* upper_bound_test(const GraphBlock& block, const Uses& uses) {
  const Statement& branch = block.statements.back();
  if (!branch.performs(Operation::JumpIfZero)) return nullptr;
  const Statement* read_as_bool = uses.definition(branch.inputs[0]);
  const Statement* test = uses.definition(read_as_bool->inputs[0]);
  if (test == nullptr || !kWordKinds.contains(test->type)) return nullptr;
  return test->performs(Operation::Less) || test->performs(Operation::LessOrEqual) ? test : nullptr;
}

// Nothing unless each edge into the header gives the counter zero or adds one to it.
std::optional<std::vector<Position>> latches_of(BlockId header, ValueId counter, const Paths& paths,
                                                const ValueNumbers& numbers) {
  const std::vector<ValueId>& merges = paths.function.blocks[header].merges;
  const auto merge = std::ranges::find(merges, counter);
  if (merge == merges.end()) return std::nullopt;

  std::vector<Position> latches;
  for (const BlockId predecessor : paths.control_flow.predecessors(header)) {
    for (const Exit& edge : paths.function.blocks[predecessor].exits) {
      if (edge.target != header) continue;
      const ValueId incoming = edge.arguments[merge - merges.begin()];
      if (numbers.is_one_more(incoming, counter)) {
        latches.push_back(paths.end_of(predecessor));
      } else if (numbers.constant(incoming) != 0) {
        return std::nullopt;
      }
    }
  }
  return latches;
}

}  // namespace

std::unordered_map<ValueId, CountingLoop> find_counting_loops(const Uses& uses, const Paths& paths,
                                                              const ValueNumbers& numbers) {
  std::unordered_map<ValueId, CountingLoop> loops;
  for (const BlockId header : paths.function.blocks.ids()) {
    const GraphBlock& block = paths.function.blocks[header];
    const Statement* test = upper_bound_test(block, uses);
    if (test == nullptr) continue;
    const ValueId counter = numbers[test->inputs[0]];
    const BlockId exit = block.exits[1].target;
    auto latches = latches_of(header, counter, paths, numbers);
    if (!latches || paths.control_flow.predecessors(exit).size() != 1) continue;
    loops[counter] = {.header = header,
                      .latches = std::move(*latches),
                      .exit = exit,
                      .bound = numbers[test->inputs[1]],
                      .is_inclusive = test->performs(Operation::LessOrEqual),
                      .is_signed = is_signed(test->type)};
  }
  return loops;
}

}  // namespace aot::atlas
