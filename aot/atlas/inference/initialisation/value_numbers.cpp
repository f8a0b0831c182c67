// One pass down the dominator tree, which knows only what lengths and indexes are usually made of:
// constants, 64-bit arithmetic, `len`, and loads. A load has the number of the cell's last load or
// store, if that dominates it and nothing between them may write a cell of the same shape.
#include "aot/atlas/inference/initialisation/value_numbers.hpp"

#include <algorithm>

namespace aot::atlas {

ValueNumbers::ValueNumbers(const ProgramFacts& facts, const Paths& paths)
    : facts_(facts), paths_(paths) {
  for (const BlockId block : paths.dominators.preorder()) {
    Position position{block};
    for (const Statement& statement : paths.function.blocks[block].statements) {
      if (statement.result) {
        const ValueId number = number_of_result(statement, position);
        if (number != statement.result) numbers_[statement.result] = number;
      } else if (const auto cell = cell_of(statement)) {
        contents_[*cell] = {(*this)[statement.inputs.back()], position};
      }
      ++position.index;
    }
  }
}

ValueId ValueNumbers::operator[](ValueId value) const {
  const auto found = numbers_.find(value);
  return found == numbers_.end() ? value : found->second;
}

std::optional<uint64_t> ValueNumbers::constant(ValueId value) const {
  const Statement* definition = facts_.uses.definition((*this)[value]);
  if (definition == nullptr || !definition->performs(Operation::LoadConstant)) return std::nullopt;
  const Constant& constant = facts_.graph.program.constants[definition->operand];
  return is_number(constant.kind) ? std::optional(constant.bits) : std::nullopt;
}

std::optional<std::pair<ValueId, ValueId>> ValueNumbers::operands(ValueId value,
                                                                  Operation operation) const {
  const Statement* definition = facts_.uses.definition((*this)[value]);
  const auto expression = definition == nullptr ? std::nullopt : expression_of(*definition);
  if (!expression || expression->operation != operation) return std::nullopt;
  return std::pair(expression->first, expression->second);
}

bool ValueNumbers::is_one_more(ValueId larger, ValueId smaller) const {
  smaller = (*this)[smaller];
  if (const auto sum = operands(larger, Operation::Add)) {
    return (sum->first == smaller && constant(sum->second) == 1) ||
           (sum->second == smaller && constant(sum->first) == 1);
  }
  const auto increment = operands(larger, Operation::Increment);
  return increment && increment->first == smaller;
}

ValueId ValueNumbers::number_of_result(const Statement& statement, Position position) {
  if (const ValueId source = passed_through(statement)) return (*this)[source];
  if (const auto expression = expression_of(statement)) {
    return expressions_.try_emplace(*expression, statement.result).first->second;
  }
  const auto cell = statement.takes_cell_address() ? std::nullopt : cell_of(statement);
  return cell ? number_of_load(statement, *cell, position) : statement.result;
}

// The earlier value that the statement gives back, if any.
ValueId ValueNumbers::passed_through(const Statement& statement) const {
  if (statement.inputs.empty()) return {};
  const ValueId input = statement.inputs[0];
  if (statement.calls(Builtin::Len)) {
    const Statement* array = facts_.uses.definition((*this)[input]);
    return array != nullptr && array->performs(Operation::NewArray) ? array->inputs[0] : ValueId();
  }
  const KindSet kinds = facts_.flow.kinds(input);
  const bool keeps_bits =
      statement.action == Action::Read || (statement.performs(Operation::Cast) &&
                                           kinds.within(kIntegerTypes | kWholeKinds | Kind::Unit));
  const bool is_same = statement.action == Action::Copy || statement.action == Action::Expect ||
                       (statement.action == Action::Follow && !kinds.contains(Kind::Reference)) ||
                       (keeps_bits && kWordKinds.contains(statement.type));
  return is_same ? input : ValueId();
}

std::optional<ValueNumbers::Expression> ValueNumbers::expression_of(
    const Statement& statement) const {
  if (statement.action != Action::Perform) return std::nullopt;
  const Operation operation = statement.operation;
  const auto input = [&](size_t position) { return (*this)[statement.inputs[position]]; };
  if (operation == Operation::LoadConstant) {
    const Constant& constant = facts_.graph.program.constants[statement.operand];
    if (is_number(constant.kind)) return Expression{operation, constant.bits};
  }
  if (statement.calls(Builtin::Len)) return Expression{operation, statement.operand, input(0)};
  if (!kWordKinds.contains(statement.type)) return std::nullopt;
  switch (operation) {
    case Operation::Increment: return Expression{operation, 0, input(0)};
    case Operation::Subtract: return Expression{operation, 0, input(0), input(1)};
    case Operation::Add:
    case Operation::Multiply:
      return Expression{operation, 0, std::min(input(0), input(1)), std::max(input(0), input(1))};
    default: return std::nullopt;
  }
}

// The cell that the statement accesses, if it is sure to access just that one.
std::optional<ValueNumbers::CellName> ValueNumbers::cell_of(const Statement& access) const {
  const ShapeId shape = facts_.accesses.shape_accessed_by(access);
  if (!shape) return std::nullopt;
  const auto named_directly = [&](const Statement& by) {
    return by.accesses_field()
               ? CellName{Operation::FieldAddress, by.operand, (*this)[by.inputs[0]]}
               : CellName{Operation::ElementAddress, 0, (*this)[by.inputs[kContainerInput]],
                          (*this)[by.inputs[kIndexInput]]};
  };
  if (access.accesses_field() || access.accesses_element()) return named_directly(access);

  const Flow& flow = facts_.flow;
  const bool may_follow_second_link =
      access.action == Action::Follow && flow.kinds(flow[shape].content).contains(Kind::Reference);
  if (may_follow_second_link || flow.kinds(access.inputs[0]) != Kind::Reference) {
    return std::nullopt;
  }
  const ValueId reference = (*this)[access.inputs[0]];
  const Statement* address = facts_.uses.definition(reference);
  return address != nullptr && address->takes_cell_address()
             ? named_directly(*address)
             : CellName{Operation::SlotAddress, 0, reference};
}

ValueId ValueNumbers::number_of_load(const Statement& load, const CellName& cell,
                                     Position position) {
  Content& known = contents_[cell];
  if (!known.number ||
      !is_unwritten(facts_.accesses.shape_accessed_by(load), known.since, position)) {
    known = {load.result, position};
  }
  return known.number;
}

bool ValueNumbers::is_unwritten(ShapeId cell, Position since, Position until) const {
  return paths_.dominators.dominates(since.block, until.block) &&
         paths_.none_fails(until, Direction::Backwards,
                           [&](Position here, const Statement& statement) {
                             if (here == since) return Verdict::Holds;
                             return facts_.accesses.may_write(statement, cell) ? Verdict::Fails
                                                                               : Verdict::Undecided;
                           });
}

}  // namespace aot::atlas
