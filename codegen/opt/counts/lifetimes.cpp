// One sweep over each block finds the hazards of the live ranges that start or end in it. Those of
// a whole block then go to each Ref that is live all through it.
#include "codegen/opt/counts/lifetimes.hpp"

#include <array>
#include <bit>
#include <limits>
#include <unordered_map>
#include <utility>

#include "codegen/opt/analysis/liveness.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

constexpr size_t kBitCount = std::numeric_limits<RegionMask>::digits;

class RegionBits {
 public:
  RegionBits(const ir::Function& function, const ModuleEffects& effects) : effects_(effects) {
    for (const ir::BasicBlock& block : function.blocks) {
      for (const Value value : block.instructions) {
        const ir::Instruction& load = function[value];
        if (load.opcode != Opcode::Load || load.type != ir::Type::Ref) continue;
        masks_.try_emplace(load.region(), RegionMask{1} << (masks_.size() % kBitCount));
      }
    }
  }

  RegionMask of(ir::Region region) const {
    const auto entry = masks_.find(region);
    return entry == masks_.end() ? 0 : entry->second;
  }

  RegionMask written_by(ir::FunctionId callee) {
    const auto [entry, is_new] = callees_.try_emplace(callee);
    if (is_new && !effects_.of(callee).writes.empty()) {
      for (const auto& [region, mask] : masks_) {
        if (effects_.may_write(callee, region)) entry->second |= mask;
      }
    }
    return entry->second;
  }

 private:
  const ModuleEffects& effects_;
  std::unordered_map<ir::Region, RegionMask> masks_;
  std::unordered_map<ir::FunctionId, RegionMask> callees_;
};

// Follows the instructions in order, and tells what has happened since an earlier one.
class HazardLog {
 public:
  uint32_t now() const { return now_; }

  void advance(RegionMask overwritten, bool allocates) {
    ++now_;
    if (allocates) last_allocation_ = now_;
    if (overwritten != 0) last_write_ = now_;
    for (; overwritten != 0; overwritten &= overwritten - 1) {
      last_writes_[std::countr_zero(overwritten)] = now_;
    }
  }

  Hazards since(uint32_t start) const {
    Hazards hazards{.last_allocation = last_allocation_ > start ? last_allocation_ : 0};
    if (last_write_ <= start) return hazards;
    for (size_t bit = 0; bit < last_writes_.size(); ++bit) {
      if (last_writes_[bit] > start) hazards.overwritten |= RegionMask{1} << bit;
    }
    return hazards;
  }

 private:
  uint32_t now_ = 0;
  uint32_t last_allocation_ = 0;
  uint32_t last_write_ = 0;
  std::array<uint32_t, kBitCount> last_writes_{};
};

class LifetimeAnalysis {
 public:
  LifetimeAnalysis(const ir::Function& function, const ModuleEffects& effects)
      : function_(function),
        effects_(effects),
        regions_(function, effects),
        refs_(function.values.size()) {}

  IdVector<Value, Lifetime> run() {
    IdVector<Value, Value> tracked(function_.values.size());
    for (const Block block : function_.blocks.ids()) {
      const auto track = [&](Value value) {
        if (function_[value].type != ir::Type::Ref) return;
        tracked[value] = value;
        refs_[value].block = block;
        if (function_[value].opcode != Opcode::Load) return;
        refs_[value].loaded_from = regions_.of(function_[value].region());
      };
      if (block != ir::kEntryBlock) std::ranges::for_each(function_[block].parameters, track);
      std::ranges::for_each(function_[block].instructions, track);
    }
    const Liveness liveness(function_, tracked);
    IdVector<Block, Hazards> in_blocks;
    for (const Block block : function_.blocks.ids()) in_blocks.add(scan(block, liveness));
    const IdVector<Value, Hazards> passed_through = liveness.join_over_ranges(in_blocks);
    for (const Value value : refs_.ids()) refs_[value].hazards |= passed_through[value];
    return std::move(refs_);
  }

 private:
  // Notes the hazards of the ranges that start or end in the block, and returns all of its own.
  Hazards scan(Block block, const Liveness& liveness) {
    const uint32_t start = log_.now();
    const auto note_use = [&](Value value) {
      Lifetime& ref = refs_[value];
      if (ref.block) ref.hazards |= log_.since(std::max(start, ref.position));
    };
    for (const Value value : function_[block].instructions) {
      // A callee needs its arguments to the end, but a store releases the old content last.
      const ir::Instruction& instruction = function_[value];
      if (instruction.opcode != Opcode::Call) std::ranges::for_each(instruction.operands, note_use);
      log(instruction);
      if (instruction.opcode == Opcode::Call) std::ranges::for_each(instruction.operands, note_use);
      refs_[value].position = log_.now();
    }
    for (const ir::Edge& edge : function_[block].successors) {
      std::ranges::for_each(edge.arguments, note_use);
    }
    for (const auto* defined : {&function_[block].parameters, &function_[block].instructions}) {
      for (const Value value : *defined) {
        if (liveness.is_live_out(block, value)) note_use(value);
      }
    }
    return log_.since(start);
  }

  void log(const ir::Instruction& instruction) {
    if (instruction.opcode == Opcode::Call) {
      const ir::FunctionId callee = instruction.callee();
      log_.advance(regions_.written_by(callee), effects_.of(callee).allocates);
    } else if (instruction.opcode == Opcode::Store) {
      log_.advance(regions_.of(instruction.region()), false);
    } else {
      log_.advance(0, instruction.opcode == Opcode::Allocate);
    }
  }

  const ir::Function& function_;
  const ModuleEffects& effects_;
  RegionBits regions_;
  HazardLog log_;
  IdVector<Value, Lifetime> refs_;
};

}  // namespace

IdVector<Value, Lifetime> find_lifetimes(const ir::Function& function,
                                         const ModuleEffects& effects) {
  return LifetimeAnalysis(function, effects).run();
}

}  // namespace codegen::opt
