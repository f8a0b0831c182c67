#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "codegen/opt/loops/trip_count.hpp"

namespace codegen::opt {

// An innermost loop of one block whose number of iterations is known on entry.
struct CountedLoop {
  static std::optional<CountedLoop> of(const LoopNest& nest, Loop loop);

  Loop loop;
  Inductions inductions;
  TripCount count;
  size_t counter;  // The position of a parameter that has a constant step, other than zero.
  int64_t counter_step;
};

// Builds, in front of a counted loop, a loop that does `width` of its iterations at a time. The
// original loop does the rest, and always the last, so the values that leave it stay as they are.
// Call the functions in the order given, emitting code through builder() between them.
class WideLoop {
 public:
  // The width is a power of two. A short run skips the wide loop.
  WideLoop(const LoopNest& nest, const CountedLoop& counted, int64_t width);

  // Shorter runs gain little, and often load as a vector what scalar stores have just written.
  static constexpr int64_t kMinIterations = 16;

  LoopGate& builder() { return gate_; }
  // What the original loop starts with.
  const std::vector<ir::Value>& initial_values() const { return gate_.entry().arguments; }

  // Starts the body, and returns what it carries: a value for each of the original's parameters.
  std::vector<ir::Value> begin_body(std::vector<ir::Value> initial);
  void end_body(const std::vector<ir::Value>& next);
  // Enters the original loop with these values.
  void resume(std::vector<ir::Value> values) { gate_.jump({rest_, std::move(values)}); }

 private:
  size_t counter_;
  ir::Block rest_;
  LoopGate gate_;
  ir::Value final_count_;
  ir::Block body_;
};

}  // namespace codegen::opt
