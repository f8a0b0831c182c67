#pragma once

#include <compare>
#include <map>
#include <optional>
#include <unordered_map>
#include <utility>

#include "aot/atlas/inference/initialisation/paths.hpp"
#include "aot/atlas/inference/initialisation/program_facts.hpp"

namespace aot::atlas {

// Reading a number at these types keeps all its bits.
inline constexpr KindSet kWordKinds{Kind::Int64, Kind::UInt64};

// A value's number is the first value of its function that is known to be equal. Two values with
// one number have the same object and bits wherever both are in scope, though perhaps not the same
// kind.
class ValueNumbers {
 public:
  ValueNumbers(const ProgramFacts& facts, const Paths& paths);

  ValueId operator[](ValueId value) const;
  // Its bits, if it is a constant number.
  std::optional<uint64_t> constant(ValueId value) const;
  // The numbers of the operands, if the value is the result of this operation at 64 bits.
  std::optional<std::pair<ValueId, ValueId>> operands(ValueId value, Operation operation) const;
  bool is_one_more(ValueId larger, ValueId smaller) const;

 private:
  // An operation on the numbers `first` and `second`.
  struct Expression {
    Operation operation = Operation::Nothing;
    uint64_t immediate = 0;
    ValueId first{};
    ValueId second{};

    // NOLINTNEXTLINE(modernize-use-nullptr): the implied `!= 0` compares no pointer.
    std::strong_ordering operator<=>(const Expression&) const = default;
  };

  // A cell is named by the operation that takes its address.
  using CellName = Expression;

  struct Content {
    ValueId number;
    Position since;  // The load or store that showed it.
  };

  ValueId number_of_result(const Statement& statement, Position position);
  ValueId passed_through(const Statement& statement) const;
  std::optional<Expression> expression_of(const Statement& statement) const;
  std::optional<CellName> cell_of(const Statement& access) const;
  ValueId number_of_load(const Statement& load, const CellName& cell, Position position);
  bool is_unwritten(ShapeId cell, Position since, Position until) const;

  const ProgramFacts& facts_;
  const Paths& paths_;
  std::unordered_map<ValueId, ValueId> numbers_;  // Of the values that are not their own.
  std::map<Expression, ValueId> expressions_;
  std::map<CellName, Content> contents_;
};

}  // namespace aot::atlas
