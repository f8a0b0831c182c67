// The order of the statements here is the order in which a step's traps are tried.
#include "aot/atlas/inference/step_expansion.hpp"

#include "aot/atlas/builtins.hpp"

namespace aot::atlas {
namespace {

// Unit stands for an operand that is taken as it is.
Kind operand_type(Builtin builtin, Need need) {
  switch (need) {
    case Need::String: return Kind::String;
    case Need::Array: return Kind::Array;
    case Need::Struct: return Kind::Struct;
    case Need::Reference: return Kind::Reference;
    case Need::Number:
      if (builtin >= Builtin::Sqrt && builtin <= Builtin::Round) return Kind::Float64;
      return builtin == Builtin::Slice ? Kind::UInt64 : Kind::Int64;
    default: return Kind::Unit;
  }
}

}  // namespace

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
  if (type == Kind::Unit) return operand;
  if (kContainerKinds.contains(type)) operand = add(Action::Follow, {operand});
  const bool is_converted = is_number(type) || type == Kind::ExternPtr;
  return add(is_converted ? Action::Read : Action::Expect, {operand}, type);
}

ValueId StepExpansion::expand(std::vector<ValueId> operands, ValueId unit) {
  const auto prepare_at = [&](size_t position, Kind type) {
    operands[position] = prepare(operands[position], type);
  };
  switch (step_.operation) {
    case Operation::LoadElement:
    case Operation::StoreElement:
    case Operation::ElementAddress: return expand_indexing(std::move(operands), Kind::Array);
    case Operation::LoadChar:
    case Operation::StoreChar: return expand_indexing(std::move(operands), Kind::String);
    case Operation::CallBuiltin: return expand_builtin(std::move(operands), unit);
    case Operation::ReturnUnit: return perform(Operation::Return, {unit});

    case Operation::NewArray: prepare_at(0, Kind::UInt64); break;
    case Operation::LoadField:
    case Operation::StoreField:
    case Operation::FieldAddress: prepare_at(0, Kind::Struct); break;
    case Operation::StoreIndirect: prepare_at(0, Kind::Reference); break;
    case Operation::CloneString: prepare_at(0, Kind::String); break;
    case Operation::JumpIfZero: prepare_at(0, Kind::Bool); break;
    case Operation::CallIndirect: prepare_at(operands.size() - 1, Kind::Function); break;
    case Operation::Cast: operands[0] = add(Action::Follow, {operands[0]}); break;
    case Operation::CallForeign:
      for (size_t i = 0; i < operands.size(); ++i) {
        prepare_at(i, graph_.program.foreign_functions[step_.operand].parameters[i]);
      }
      break;
    default:
      if (!is_arithmetic(step_.operation) && !is_comparison(step_.operation)) break;
      for (size_t i = 0; i < operands.size(); ++i) prepare_at(i, step_.type);
  }
  return perform_step(std::move(operands));
}

ValueId StepExpansion::expand_indexing(std::vector<ValueId> operands, Kind container) {
  operands[1] = prepare(operands[1], container);
  operands[0] = prepare(operands[0], Kind::UInt64);
  add(Action::CheckIndex, {operands[0], operands[1]});
  if (step_.operation == Operation::StoreChar) operands[2] = prepare(operands[2], Kind::Char);
  return perform_step(std::move(operands));
}

ValueId StepExpansion::time_field(ValueId time, uint32_t field) {
  return prepare(perform(Operation::LoadField, {time}, field), Kind::Int64);
}

ValueId StepExpansion::expand_builtin(std::vector<ValueId> operands, ValueId unit) {
  const auto builtin = static_cast<Builtin>(step_.operand);
  const Signature& signature = builtin_info(builtin).signature;
  for (size_t i = 0; i < operands.size(); ++i) {
    operands[i] = prepare(operands[i], operand_type(builtin, signature.operands[i]));
  }
  const auto exchange = [&](ValueId reference, ValueId value) {
    const ValueId old_value = perform(Operation::LoadIndirect, {reference});
    perform(Operation::StoreIndirect, {reference, value});
    return old_value;
  };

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
    case Builtin::Sleep: operands = {time_field(operands[0], 0), time_field(operands[0], 1)}; break;
    case Builtin::FormatTime:
    case Builtin::FormatTimeIso: operands[0] = time_field(operands[0], 0); break;
    default: break;
  }
  return perform_step(std::move(operands));
}

}  // namespace aot::atlas
