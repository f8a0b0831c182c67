// What instructions and functions may do, through any depth of calls.
#pragma once

#include <bitset>

#include "codegen/ir/module.hpp"

namespace codegen::opt {

// An Allocate that is no effect, and so may be removed.
bool is_small_allocation(const ir::Function& function, const ir::Instruction& instruction);

// Whether the function itself contains an Allocate.
bool allocates_directly(const ir::Function& function);

// A set of regions that takes constant space. In a module with very many, regions share bits, so
// the set may seem to hold some that were never added.
class RegionSet {
 public:
  static constexpr size_t kBitCount = 1024;
  static size_t bit_of(ir::Region region) { return region.index() % kBitCount; }

  void add(ir::Region region) { bits_.set(bit_of(region)); }
  void add_all() { bits_.set(); }
  void operator|=(const RegionSet& other) { bits_ |= other.bits_; }

  bool may_contain(ir::Region region) const { return bits_.test(bit_of(region)); }
  bool empty() const { return bits_.none(); }

 private:
  std::bitset<kBitCount> bits_;
};

// What some code may do. Memory that only a failed guard or the end of the program could leave
// behind is seen by nobody, so a call that never returns reads only if it is given an object.
struct EffectSummary {
  RegionSet reads;
  RegionSet writes;
  bool is_observable = false;  // It does input or output, or may end the program.
  bool may_diverge = false;    // It calls something that loops or recurses.
  bool allocates = false;

  void operator|=(const EffectSummary& other);
  // Whether code whose results are unused may be dropped.
  bool is_removable() const { return writes.empty() && !is_observable && !may_diverge; }
};

// Stays valid, if less exact, while passes change the bodies of functions without changing what
// they do. It knows nothing of functions added later.
class ModuleEffects {
 public:
  explicit ModuleEffects(const ir::Module& module);

  const ir::Module& module() const { return module_; }

  // What a caller sees. Filling in an object that the function has just allocated is not a write.
  const EffectSummary& of(ir::FunctionId function) const { return summaries_[function]; }
  // Adds what one instruction does. Here every Initialize is a write.
  void accumulate(const ir::Function& function, ir::Value instruction,
                  EffectSummary& summary) const;

  // Whether a call may change the region. Never true of an immutable one.
  bool may_write(ir::FunctionId callee, ir::Region region) const {
    return !is_immutable(region) && summaries_[callee].writes.may_contain(region);
  }
  bool is_immutable(ir::Region region) const { return module_.regions[region].is_immutable; }

 private:
  EffectSummary summarize_body(const ir::Function& function) const;
  void accumulate_call(const ir::Function& function, const ir::Instruction& call,
                       EffectSummary& summary) const;

  const ir::Module& module_;
  IdVector<ir::FunctionId, EffectSummary> summaries_;
};

}  // namespace codegen::opt
