#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "codegen/opt/ranges/range.hpp"

namespace codegen::opt {

// What is known of a function's Ints at one point of a walk over its dominator tree: the range of
// each, and which are at most which others. What is assumed can be taken back.
class IntegerFacts {
 public:
  struct Mark {
    size_t narrowings;
    size_t bounds;
  };

  // Of some value: it plus `gap` is at most `high`, in the unsigned order.
  struct Ceiling {
    ir::Value high;
    Exact gap;
  };

  // Values that are added to the function later must be constants.
  explicit IntegerFacts(const ir::Function& function);

  Range range(ir::Value value) const;
  // Sets the range that the value has wherever it is used.
  void define(ir::Value value, const Range& range) { ranges_[value] = range; }
  // Says that a block parameter is one of these values. Every edge into its block must come from
  // earlier in the walk: around a cycle, a proof would confuse what a value was with what it is.
  void define_choices(ir::Value parameter, std::vector<ir::Value> choices);

  void assume(const Relation& relation);
  // For a safety check. Its limit says little of how large a value really gets, so is no Ceiling.
  void assume_loosely(const Relation& relation);
  // That low + gap <= high, without wrapping.
  void assume_at_most(Order order, ir::Value low, Exact gap, ir::Value high);
  Mark mark() const { return {narrowings_.size(), bounds_.size()}; }
  void forget_since(Mark mark);

  // These give up after a small, fixed amount of work.
  bool proves(const Relation& relation) const;
  std::optional<bool> decide(const Relation& relation) const;
  // A few that the value may come close to, the nearest first. The very first is the value itself.
  std::vector<Ceiling> ceilings(ir::Value value) const;

 private:
  using BoundId = Id<struct BoundTag>;

  // One link in the list of a value's upper bounds.
  struct Bound {
    ir::Value low;
    ir::Value high;
    Exact gap;
    Order order;
    BoundId older;
    bool is_loose = false;
  };
  // A value that is base + amount, without wrapping.
  struct Offset {
    ir::Value base;
    Exact amount;
  };
  // Is low + gap <= high?
  struct Question {
    Order order;
    ir::Value low;
    Exact gap;
    ir::Value high;
  };

  void narrow(ir::Value value, const Range& range);
  bool prove(const Question& question) const;
  bool search(const Question& question, int depth) const;
  bool search_bounds(const Question& question, int depth) const;
  bool search_choices(const Question& question, ir::Value Question::*side, int depth) const;
  bool holds_in(Order order, const Bound& bound) const;
  std::optional<Offset> as_offset(Order order, ir::Value value) const;

  const ir::Function& function_;
  IdVector<ir::Value, Range> ranges_;
  IdVector<ir::Value, BoundId> newest_bounds_;
  IdVector<ir::Value, std::vector<ir::Value>> choices_;
  std::vector<Bound> bounds_;
  std::vector<std::pair<ir::Value, Range>> narrowings_;  // With the range before each.
  mutable int steps_left_ = 0;
};

}  // namespace codegen::opt
