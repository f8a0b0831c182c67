#pragma once

#include <vector>

#include "aot/atlas/inference/value_graph.hpp"

namespace aot::atlas {

// Appends to a block the statements that one step stands for.
class StepExpansion {
 public:
  StepExpansion(ValueGraph& graph, GraphBlock& block, const Step& step)
      : graph_(graph), block_(block), step_(step) {}

  // Not for a step on the stack or on slots. Returns what it pushes, if anything.
  ValueId expand(std::vector<ValueId> operands, ValueId unit);

  // These append one statement, and return its result if it has one.
  ValueId add(Action action, std::vector<ValueId> inputs, Kind type = Kind::Unit,
              uint32_t operand = 0);
  void bind(uint32_t slot, ValueId value) { add(Action::Bind, {value}, Kind::Unit, slot); }
  ValueId perform(Operation operation, std::vector<ValueId> inputs, uint32_t operand = 0);

 private:
  ValueId perform_step(std::vector<ValueId> inputs);
  // Adds the checks and conversions that make an operand one of this type.
  ValueId prepare(ValueId operand, Kind type);
  void prepare_operand(std::vector<ValueId>& operands, uint32_t position);
  void prepare_operands(std::vector<ValueId>& operands);
  ValueId expand_indexing(std::vector<ValueId> operands);
  ValueId expand_builtin(std::vector<ValueId> operands, ValueId unit);
  ValueId expand_time_builtin(Builtin builtin, std::vector<ValueId> operands);

  ValueGraph& graph_;
  GraphBlock& block_;
  const Step& step_;
};

}  // namespace aot::atlas
