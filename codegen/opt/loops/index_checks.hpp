#pragma once

#include <optional>
#include <unordered_map>
#include <variant>
#include <vector>

#include "codegen/ir/module.hpp"
#include "codegen/opt/loops/trip_count.hpp"
#include "codegen/opt/ranges/integer_facts.hpp"

namespace codegen::opt {

// For each guard that an index is below a limit, what is known there to be above the index.
using GuardCeilings = std::unordered_map<ir::Value, std::vector<IntegerFacts::Ceiling>>;
GuardCeilings find_guard_ceilings(const ir::Module& module, const ir::Function& function);

// The guards of an innermost loop that keep a varying index below an invariant limit, and that
// tests before the loop can replace.
class IndexChecks {
 public:
  IndexChecks(const LoopNest& nest, Loop loop, const GuardCeilings& ceilings);

  bool empty() const { return checks_.empty(); }
  // Removes the guards. The gate's fallback must be a copy of the loop as it was.
  void apply(LoopGate& gate);

 private:
  struct Check {
    ir::Block block;
    ir::Value guard;
    ir::Value limit;
    std::variant<Recurrence, IntegerFacts::Ceiling> index;
  };

  void consider(ir::Block block, ir::Value guard, bool sees_every_index);
  std::optional<IntegerFacts::Ceiling> invariant_ceiling(ir::Value guard) const;
  void require_range_below(LoopGate& gate, const Recurrence& index, ir::Value limit);

  const LoopNest& nest_;
  Loop loop_;
  ir::Function& function_;
  const GuardCeilings& ceilings_;
  Inductions inductions_;
  std::optional<TripCount> count_;
  std::optional<Polynomial> last_iteration_;
  std::vector<Check> checks_;
};

}  // namespace codegen::opt
