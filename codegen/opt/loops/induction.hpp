#pragma once

#include <optional>
#include <unordered_map>

#include "codegen/opt/loops/loop_nest.hpp"
#include "codegen/opt/loops/polynomial.hpp"

namespace codegen::opt {

// In iteration t, counted from 0, the value is start + t * step, modulo 2^64.
struct Recurrence {
  Polynomial start;
  Polynomial step;

  bool operator==(const Recurrence&) const = default;
  ir::Value emit_at(ir::Builder& builder, const Polynomial& iteration) const;
};

// The Ints of an innermost loop that change by an invariant amount in each iteration.
class Inductions {
 public:
  Inductions(const LoopNest& nest, Loop loop);

  // An invariant Int has a step of zero.
  std::optional<Recurrence> of(ir::Value value) const;

 private:
  std::optional<Polynomial> step_of(ir::Value parameter, ir::Value next) const;
  std::optional<Recurrence> derive(const ir::Instruction& instruction) const;

  const LoopNest& nest_;
  Loop loop_;
  std::unordered_map<ir::Value, Recurrence> recurrences_;
};

}  // namespace codegen::opt
