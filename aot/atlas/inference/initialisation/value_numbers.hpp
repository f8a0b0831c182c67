#pragma once

#include <compare>
#include <map>
#include <optional>
#include <unordered_map>

#include "aot/atlas/inference/initialisation/cell_accesses.hpp"
#include "aot/atlas/inference/initialisation/paths.hpp"

namespace aot::atlas {

// Reading a number at these types keeps all its bits.
inline constexpr KindSet kWordKinds{Kind::Int64, Kind::UInt64};

// What is known of the whole program when initialisation is looked for.
struct ProgramFacts {
  ProgramFacts(const ValueGraph& value_graph, const Flow& first_flow)
      : graph(value_graph), flow(first_flow), uses(graph), accesses(graph, flow) {}

  const ValueGraph& graph;
  const Flow& flow;
  const Uses uses;
  const CellAccesses accesses;
};

// A value's number is the first value of its function that is known to be equal. Two values with
// one number have the same object and bits wherever both are in scope, though perhaps not the same
// kind.
class ValueNumbers {
 public:
  ValueNumbers(const ProgramFacts& facts, const Paths& paths);

  ValueId operator[](ValueId value) const;
  std::optional<uint64_t> constant(ValueId value) const;
  // The numbers of the operands, if the value is a 64-bit sum or product.
  std::optional<std::pair<ValueId, ValueId>> operands(ValueId value, Operation operation) const;
  bool is_one_more(ValueId larger, ValueId smaller) const;

 private:
  // Also the name of a cell, as the operation that takes its address.
  struct Expression {
    Operation operation = Operation::Nothing;
    uint64_t immediate = 0;
    ValueId first{};
    ValueId second{};

    std::strong_ordering operator<=>(const Expression&) const = default;
  };

  struct Content {
    ValueId number;
    Position since;
  };

  ValueId number_of_result(const Statement& statement, Position position);
  ValueId passed_through(const Statement& statement) const;
  std::optional<Expression> expression_of(const Statement& statement) const;
  std::optional<Expression> cell_of(const Statement& access) const;
  ValueId number_of_load(const Statement& load, const Expression& cell, Position position);
  bool is_unwritten(ShapeId cell, Position since, Position until) const;

  const ProgramFacts& facts_;
  const Paths& paths_;
  std::unordered_map<ValueId, ValueId> numbers_;  // Of the values that are not their own.
  std::map<Expression, ValueId> expressions_;
  std::map<Expression, Content> contents_;
};

}  // namespace aot::atlas
