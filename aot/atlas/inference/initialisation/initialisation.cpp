// A fresh struct is followed through the block that makes it, and into a call that takes it as its
// first argument, as a constructor does. Any use that is not understood exposes the fields that are
// still unwritten. Arrays have rules of their own.
#include "aot/atlas/inference/initialisation/initialisation.hpp"

#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "aot/atlas/inference/initialisation/filled_arrays.hpp"

namespace aot::atlas {
namespace {

// The state of a fresh struct along one path.
struct FieldProgress {
  FieldSet written;
  FieldSet exposed;  // Those that may have been read while unwritten.

  void expose(FieldSet fields) { exposed |= fields & ~written; }

  void apply(const Use& use) {
    const Statement* user = use.statement;
    if (user == nullptr || use.input != 0 || !user->accesses_field()) return expose(kAllFields);
    const FieldSet field = only_field(user->operand);
    if (user->performs(Operation::StoreField)) {
      written |= field;
    } else {
      expose(field);
    }
  }
};

class StructInitialisation {
 public:
  explicit StructInitialisation(const ProgramFacts& facts)
      : graph_(facts.graph), uses_(facts.uses) {}

  // Those that are written in `block`, which makes the object, before anything can read them.
  FieldSet initialised_fields(ValueId object, BlockId block) {
    FieldProgress progress;
    const std::vector<Use> uses = uses_.of_object(object);
    for (size_t i = 0; i < uses.size(); ++i) {
      const Use& use = uses[i];
      if (use.position.block != block || use.statement == nullptr) continue;
      const bool is_passed_twice = i + 1 < uses.size() && uses[i + 1].statement == use.statement;
      if (use.statement->performs(Operation::Call) && use.input == 0 && !is_passed_twice) {
        progress.written |= constructed_fields(use.statement->operand);
      }
      progress.apply(use);
    }
    progress.expose(kAllFields);
    return ~progress.exposed;
  }

 private:
  FieldSet constructed_fields(uint32_t function) {
    const auto [fields, is_new] = constructed_fields_.try_emplace(function);
    if (is_new) fields->second = fields_written_first(graph_.functions[function]);
    return fields->second;
  }

  // Those of its first argument that a function writes before it exposes them or returns.
  FieldSet fields_written_first(const FunctionGraph& function) const {
    IdVector<BlockId, std::vector<Use>> uses(function.blocks.size());
    for (const Use& use : uses_.of_object(function.parameters[0])) {
      uses[use.position.block].push_back(use);
    }
    IdVector<BlockId, std::optional<FieldSet>> written_on_entry(function.blocks.size());
    written_on_entry[kPrologue] = FieldSet();
    FieldProgress progress;  // What is exposed on any path stays so.
    for (std::set pending{kPrologue}; !pending.empty();) {
      const BlockId block = pending.extract(pending.begin()).value();
      progress.written = *written_on_entry[block];
      for (const Use& use : uses[block]) progress.apply(use);
      if (function.blocks[block].exits.empty()) progress.expose(kAllFields);
      for (const Exit& exit : function.blocks[block].exits) {
        std::optional<FieldSet>& written = written_on_entry[exit.target];
        const FieldSet on_all_paths = written.value_or(kAllFields) & progress.written;
        if (std::exchange(written, on_all_paths) != on_all_paths) pending.insert(exit.target);
      }
    }
    return ~progress.exposed;
  }

  const ValueGraph& graph_;
  const Uses& uses_;
  std::map<uint32_t, FieldSet> constructed_fields_;
};

}  // namespace

InitialisedFields find_initialised_fields(const ValueGraph& graph, const Flow& flow) {
  const ProgramFacts facts(graph, flow);
  StructInitialisation structs(facts);
  InitialisedFields found;
  for (const FunctionGraph& function : graph.functions) {
    for (const ValueId array : find_filled_arrays(facts, function)) found[array] = kAllFields;
    for (const BlockId block : function.blocks.ids()) {
      for (const Statement& statement : function.blocks[block].statements) {
        if (!statement.performs(Operation::NewStruct)) continue;
        found[statement.result] = structs.initialised_fields(statement.result, block);
      }
    }
  }
  return found;
}

}  // namespace aot::atlas
