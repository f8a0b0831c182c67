// The order of the statements here is the order in which a step's traps are tried.
#include "aot/atlas/inference/step_expansion.hpp"

#include <utility>

namespace aot::atlas {

ValueId StepExpansion::add(Action action, std::vector<ValueId> inputs, Kind type,
                           uint32_t operand) {
  const bool has_result = action != Action::CheckIndex && action != Action::Bind;
  const ValueId result = has_result ? graph_.add_value() : ValueId();
  block_.statements.push_back({action, {}, type, operand, std::move(inputs), result, &step_});
  return result;
}

ValueId StepExpansion::perform(Operation operation, std::vector<ValueId> inputs, uint32_t operand) {
  const ValueId result = push_count(operation) == 0 ? ValueId() : graph_.add_value();
  const Kind type =
      operation == Operation::LoadConstant ? graph_.program.constants[operand].kind : step_.type;
  block_.statements.push_back(
      {Action::Perform, operation, type, operand, std::move(inputs), result, &step_});
  return result;
}

ValueId StepExpansion::perform_step(std::vector<ValueId> inputs) {
  return perform(step_.operation, std::move(inputs), step_.operand);
}

ValueId StepExpansion::prepare(ValueId operand, Kind type) {
  if (type == kAnyValue) return operand;
  if (kContainerKinds.contains(type)) operand = add(Action::Follow, {operand});
  const bool is_converted = is_number(type) || type == Kind::ExternPtr;
  return add(is_converted ? Action::Read : Action::Expect, {operand}, type);
}

void StepExpansion::prepare_operand(std::vector<ValueId>& operands, uint32_t position) {
  operands[position] = prepare(operands[position], operand_type(graph_.program, step_, position));
}

void StepExpansion::prepare_operands(std::vector<ValueId>& operands) {
  for (uint32_t position = 0; position < operands.size(); ++position) {
    prepare_operand(operands, position);
  }
}

ValueId StepExpansion::expand(std::vector<ValueId> operands, ValueId unit) {
  switch (step_.operation) {
    case Operation::LoadElement:
    case Operation::StoreElement:
    case Operation::ElementAddress:
    case Operation::LoadChar:
    case Operation::StoreChar: return expand_indexing(std::move(operands));
    case Operation::ReturnUnit: return perform(Operation::Return, {unit});
    case Operation::Cast: return perform_step({add(Action::Follow, {operands[0]})});
    // It takes a string, array or struct as well as a reference.
    case Operation::LoadIndirect: return perform_step(std::move(operands));
    case Operation::CallBuiltin: return expand_builtin(std::move(operands), unit);
    default: prepare_operands(operands); return perform_step(std::move(operands));
  }
}

ValueId StepExpansion::expand_indexing(std::vector<ValueId> operands) {
  prepare_operand(operands, kContainerInput);
  prepare_operand(operands, kIndexInput);
  add(Action::CheckIndex, {operands[kIndexInput], operands[kContainerInput]});
  if (operands.size() > kStoredInput) prepare_operand(operands, kStoredInput);
  return perform_step(std::move(operands));
}

// The runtime is given the numbers in a time's fields, so that it need not know the struct's
// layout.
ValueId StepExpansion::expand_time_builtin(Builtin builtin, std::vector<ValueId> operands) {
  const ValueId time = prepare(operands[0], Kind::Struct);
  const auto read_field = [&](uint32_t field) {
    return prepare(perform(Operation::LoadField, {time}, field), Kind::Int64);
  };
  operands[0] = read_field(kSecondsField);
  if (builtin == Builtin::Sleep) operands.push_back(read_field(kNanosecondsField));
  if (builtin == Builtin::FormatTime) prepare_operand(operands, 1);
  return perform_step(std::move(operands));
}

ValueId StepExpansion::expand_builtin(std::vector<ValueId> operands, ValueId unit) {
  const auto builtin = static_cast<Builtin>(step_.operand);
  if (builtin == Builtin::Sleep || builtin == Builtin::FormatTime ||
      builtin == Builtin::FormatTimeIso) {
    return expand_time_builtin(builtin, std::move(operands));
  }
  const auto exchange = [&](ValueId reference, ValueId value) {
    const ValueId old_value = perform(Operation::LoadIndirect, {reference});
    perform(Operation::StoreIndirect, {reference, value});
    return old_value;
  };

  prepare_operands(operands);
  switch (builtin) {
    case Builtin::Take: return operands[0];
    case Builtin::DeleteFromRef:
    case Builtin::CloseFile: return unit;
    case Builtin::Replace: return exchange(operands[0], operands[1]);
    case Builtin::Swap: {
      const ValueId first = perform(Operation::LoadIndirect, {operands[0]});
      perform(Operation::StoreIndirect, {operands[0], exchange(operands[1], first)});
      return unit;
    }
    case Builtin::Memcpy: operands[0] = add(Action::Follow, {operands[0]}); break;
    default: break;
  }
  return perform_step(std::move(operands));
}

}  // namespace aot::atlas
