#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "codegen/opt/loops/induction.hpp"
#include "codegen/opt/loops/loop_editor.hpp"
#include "codegen/opt/ranges/relation.hpp"

namespace codegen::opt {

// How often a loop repeats, from a test in its latch whose two sides approach each other by
// constant steps. The count relies on conditions that only the running program can check: that the
// test would have held before the first iteration, and that neither side wraps around.
class TripCount {
 public:
  static std::optional<TripCount> of(const LoopNest& nest, Loop loop, const Inductions& inductions);

  // Whether nothing else ends the loop, but for guards and calls. If not, the count is a maximum.
  bool is_exact() const { return is_exact_; }
  // Whether the two sides come closer by just one in each iteration.
  bool counts_by_one() const { return speed_ == 1; }
  // The number of the last iteration, counted from 0, if it is a constant and the conditions hold.
  std::optional<uint64_t> constant_last_iteration() const;
  // Makes the gate check the conditions, and returns the number of the last iteration.
  Polynomial emit_last_iteration(LoopGate& gate) const;

 private:
  struct Precondition {
    ir::Condition condition;
    Polynomial left;
    Polynomial right;
  };

  static std::optional<TripCount> from_test(const Relation& test, const Recurrence& left,
                                            const Recurrence& right);

  std::vector<Precondition> preconditions_;
  Polynomial distance_;  // The last iteration is this, unsigned, divided by `speed_`.
  int64_t speed_ = 1;
  bool is_exact_ = false;
};

}  // namespace codegen::opt
