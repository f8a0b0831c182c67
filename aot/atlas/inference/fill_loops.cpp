#include "aot/atlas/inference/fill_loops.hpp"

#include <algorithm>

namespace aot::atlas {

bool reads_only_length(const Use& array_use) {
  const Statement* user = array_use.statement;
  return user != nullptr && (user->action == Action::CheckIndex || user->calls(Builtin::Len));
}

bool stores_element(const Use& array_use) {
  const Statement* user = array_use.statement;
  return user != nullptr && user->performs(Operation::StoreElement) && array_use.input == 1;
}

FillLoops::Structure::Structure(const FunctionGraph& function)
    : control_flow(function.control_flow()), dominators(control_flow) {
  for (const BlockId block : function.blocks.ids()) {
    const std::vector<ValueId>& values = function.blocks[block].merges;
    for (uint32_t index = 0; index < values.size(); ++index) merges[values[index]] = {block, index};
  }
}

bool FillLoops::fill(const Statement& allocation, BlockId allocated_in) {
  if (!structure_) structure_.emplace(function_);
  const std::vector<Use> uses = uses_.of_object(allocation.result);
  std::optional<BlockId> exit;
  for (auto use = uses.begin(); use != uses.end() && !exit; ++use) {
    if (stores_element(*use)) exit = exit_of_filling_loop(allocation, allocated_in, *use);
  }
  return exit && std::all_of(uses.begin(), uses.end(), [&](const Use& use) {
           return reads_only_length(use) || stores_element(use) ||
                  structure_->dominators.dominates(*exit, use.position.block);
         });
}

// The block that runs only after the store has been made at every index.
std::optional<BlockId> FillLoops::exit_of_filling_loop(const Statement& allocation,
                                                       BlockId allocated_in,
                                                       const Use& store) const {
  const auto& [control_flow, dominators, merges] = *structure_;
  const ValueId counter = uses_.word_source(store.statement->inputs[0]);
  const auto merge = merges.find(counter);
  if (merge == merges.end()) return std::nullopt;
  const auto [header, merge_index] = merge->second;
  if (header == allocated_in || !dominators.dominates(allocated_in, header) ||
      !tests_against_length(header, counter, allocation)) {
    return std::nullopt;
  }

  for (const BlockId predecessor : control_flow.predecessors(header)) {
    for (const Exit& edge : function_.blocks[predecessor].exits) {
      if (edge.target != header) continue;
      const ValueId incoming = edge.arguments[merge_index];
      const bool starts = uses_.constant_number(incoming) == 0;
      const bool advances = is_successor_of(incoming, counter) &&
                            dominators.dominates(store.position.block, predecessor);
      if (!starts && !advances) return std::nullopt;
    }
  }
  const BlockId exit = function_.blocks[header].exits[1].target;
  if (control_flow.predecessors(exit).size() != 1) return std::nullopt;
  return exit;
}

// A length is never negative, so the test may be signed.
bool FillLoops::tests_against_length(BlockId header, ValueId counter,
                                     const Statement& allocation) const {
  const Statement& branch = function_.blocks[header].statements.back();
  if (!branch.performs(Operation::JumpIfZero)) return false;
  const Statement* test = uses_.definition(uses_.definition(branch.inputs[0])->inputs[0]);
  if (test == nullptr || !kWordKinds.contains(test->type)) return false;
  const bool is_inclusive = test->performs(Operation::LessOrEqual);
  if (!is_inclusive && !test->performs(Operation::Less)) return false;
  if (uses_.word_source(test->inputs[0]) != counter) return false;

  const ValueId bound = uses_.word_source(test->inputs[1]);
  const ValueId length = uses_.word_source(allocation.inputs[0]);
  if (is_inclusive) return is_successor_of(length, bound);
  const Statement* bound_source = uses_.definition(bound);
  if (bound_source != nullptr && bound_source->calls(Builtin::Len)) {
    if (uses_.object_source(bound_source->inputs[0]) == allocation.result) return true;
  }
  const std::optional<uint64_t> constant_bound = uses_.constant_number(bound);
  return bound == length || (constant_bound && constant_bound == uses_.constant_number(length));
}

bool FillLoops::is_successor_of(ValueId next, ValueId counter) const {
  const Statement* sum = uses_.definition(next);
  if (sum == nullptr || !kWordKinds.contains(sum->type)) return false;
  const bool adds_one =
      sum->performs(Operation::Increment) ||
      (sum->performs(Operation::Add) && uses_.constant_number(sum->inputs[1]) == 1);
  return adds_one && uses_.word_source(sum->inputs[0]) == counter;
}

}  // namespace aot::atlas
