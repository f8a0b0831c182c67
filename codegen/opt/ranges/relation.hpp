// Comparisons of Ints, and which of them a condition implies.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "codegen/ir/function.hpp"

namespace codegen::opt {

// How the bits of an Int are read as a number.
enum class Order : uint8_t { Signed, Unsigned };
inline constexpr Order kOrders[] = {Order::Signed, Order::Unsigned};

// A comparison of two Ints. It is never Greater or Above: those swap their operands.
struct Relation {
  Relation(ir::Condition how, ir::Value first, ir::Value second);
  // Nothing unless the value is a Compare of Ints.
  static std::optional<Relation> of(const ir::Function& function, ir::Value value);

  Relation negated() const { return {ir::negated(condition), left, right}; }
  bool is_ordering() const { return !ir::is_equality(condition); }
  // These two are of an ordering.
  bool is_strict() const {
    return condition == ir::Condition::Less || condition == ir::Condition::Below;
  }
  Order order() const { return ir::is_unsigned(condition) ? Order::Unsigned : Order::Signed; }

  ir::Condition condition;
  ir::Value left;
  ir::Value right;
};

ir::Condition less_or_equal(Order order);

// Some relations that must hold when the condition has the given outcome.
std::vector<Relation> relations_implied_by(const ir::Function& function, ir::Value condition,
                                           bool outcome);
// Likewise when the block leaves by the given edge.
std::vector<Relation> relations_on_edge(const ir::Function& function, ir::Block from,
                                        const ir::Edge& edge);

// What the condition is made of, below any And, Or and Xor. Nothing if it has too many parts.
std::optional<std::vector<ir::Value>> parts_of_condition(const ir::Function& function,
                                                         ir::Value condition);

}  // namespace codegen::opt
