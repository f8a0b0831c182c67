#pragma once

#include "codegen/opt/loops/trip_count.hpp"

namespace codegen::opt {

// Builds, in front of a counted loop of one block, a loop that does `width` of its iterations at a
// time. The original loop does the rest, and always the last, so the values that leave it stay as
// they are. Call the functions in the order given, emitting code through builder() between them.
class WideLoop {
 public:
  // The width is a power of two. A loop of at most `threshold` iterations skips the wide loop.
  WideLoop(const LoopNest& nest, Loop loop, const TripCount& count, int64_t width,
           int64_t threshold);

  LoopGate& builder() { return gate_; }
  // What the original loop starts with.
  const std::vector<ir::Value>& initial_values() const { return gate_.entry().arguments; }

  // Starts the body, and returns the values that it carries from one trip to the next.
  std::vector<ir::Value> begin_body(std::vector<ir::Value> initial);
  void end_body(std::vector<ir::Value> next);
  // Enters the original loop with these values.
  void resume(std::vector<ir::Value> values);

 private:
  int64_t width_;
  ir::Block rest_;
  LoopGate gate_;
  ir::Value iterations_;  // That the wide loop does.
  ir::Block body_;
};

}  // namespace codegen::opt
