// Uses what is known of a new object until a pointer to it is copied anywhere: bytes that nothing
// has touched are zero. A load of them is a constant, a store of zero does nothing, and any other
// store is an Initialize, which overwrites nothing and has no old content to release.
//
// One sweep carries the newest such objects through the blocks. An object stays known across a
// loop's header if the loop only reads its immutable parts and stores zeros in it.
#include <algorithm>
#include <bitset>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "codegen/opt/analysis/aliasing.hpp"
#include "codegen/opt/analysis/control_flow.hpp"
#include "codegen/opt/memory/known_content.hpp"
#include "codegen/opt/memory/memory_passes.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

class ObjectInitialization {
 public:
  ObjectInitialization(const ir::Module& module, ir::Function& function)
      : module_(module), function_(function), flow_(function), entries_(function.blocks.size()) {}

  bool run() {
    find_disturbances();
    for (const Block block : function_.blocks.ids()) {
      enter(block);
      std::vector<Value> kept;
      for (const Value value : function_[block].instructions) {
        if (visit(value)) kept.push_back(value);
      }
      function_[block].instructions = std::move(kept);
      leave(block);
    }
    replacements_.apply(function_);
    return changed_;
  }

 private:
  static constexpr size_t kMaxObjects = 16;
  static constexpr size_t kTrackedBytes = 512;
  using Bytes = std::bitset<kTrackedBytes>;

  struct NewObject {
    Value object;
    Bytes touched{};              // By the accesses at fixed places.
    RegionSet touched_regions{};  // By all.
    RegionSet indexed_regions{};  // By the others.

    void operator|=(const NewObject& other) {
      touched |= other.touched;
      touched_regions |= other.touched_regions;
      indexed_regions |= other.indexed_regions;
    }
  };
  using NewObjects = std::vector<NewObject>;  // Oldest first.

  static NewObject* find(NewObjects& objects, Value object) {
    const auto found = std::ranges::find(objects, object, &NewObject::object);
    return found == objects.end() ? nullptr : &*found;
  }

  void find_disturbances() {
    for (const Block block : flow_.loops.order()) {
      if (!flow_.loops.loop_of(block)) continue;
      const auto disturb = [&](Value used) {
        if (function_[used].opcode != Opcode::Allocate) return;
        disturbances_[used].push_back(flow_.loops.position(block));
      };
      for (const Value value : function_[block].instructions) {
        if (keeps_objects_new(function_[value])) continue;
        std::ranges::for_each(function_[value].operands, disturb);
      }
      for (const ir::Edge& edge : function_[block].successors) {
        std::ranges::for_each(edge.arguments, disturb);
      }
    }
  }

  bool stores_zero(const ir::Instruction& instruction) const {
    return is_store(instruction.opcode) && function_.constant_bits(instruction.operands[2]) == 0;
  }

  bool keeps_objects_new(const ir::Instruction& instruction) const {
    return stores_zero(instruction) || (instruction.opcode == Opcode::Load &&
                                        module_.regions[instruction.region()].is_immutable);
  }

  bool is_disturbed_in(graph::Loop loop, Value object) {
    const std::vector<uint32_t>& positions = disturbances_[object];
    const uint32_t start = flow_.loops.position(flow_.loops.header(loop));
    const auto first = std::ranges::lower_bound(positions, start);
    return first != positions.end() && flow_.loops.contains(loop, flow_.loops.order()[*first]);
  }

  void enter(Block block) {
    objects_ = std::exchange(entries_[block], {}).value_or(NewObjects());
    if (flow_.has_irreducible_entry(block)) objects_.clear();
    if (!flow_.loops.is_header(block)) return;
    std::erase_if(objects_, [&](const NewObject& entry) {
      return is_disturbed_in(flow_.loops.loop_of(block), entry.object);
    });
  }

  void leave(Block block) {
    for (const ir::Edge& edge : function_[block].successors) {
      for (const Value argument : edge.arguments) forget(argument);
    }
    for (const Block target : flow_.edges.successors(block)) {
      std::optional<NewObjects>& entry = entries_[target];
      if (!entry) entry = objects_;
      std::erase_if(*entry, [&](const NewObject& other) { return !find(objects_, other.object); });
      for (NewObject& other : *entry) other |= *find(objects_, other.object);
    }
  }

  void forget(Value object) {
    std::erase_if(objects_, [&](const NewObject& entry) { return entry.object == object; });
  }

  // Returns whether the instruction stays in its block.
  bool visit(Value value) {
    const ir::Instruction& instruction = function_[value];
    if (instruction.opcode == Opcode::Allocate) {
      if (objects_.size() == kMaxObjects) objects_.erase(objects_.begin());
      objects_.push_back({value});
    } else if (instruction.opcode == Opcode::Load) {
      visit_load(value);
    } else if (is_store(instruction.opcode)) {
      forget(instruction.operands[2]);
      return visit_store(function_[value]);
    } else if (instruction.opcode != Opcode::Compare && instruction.opcode != Opcode::Guard) {
      for (const Value operand : instruction.operands) forget(operand);
    }
    return true;
  }

  void visit_load(Value load) {
    const Cell cell(function_, function_[load]);
    if (function_[cell.base].opcode != Opcode::Allocate) return;
    std::optional<int64_t> bits =
        read_header(function_, function_[load], function_[cell.base].immediate);
    if (!bits && !is_vector(function_[load].type) && is_untouched(cell)) bits = 0;
    if (!bits) return touch(cell);
    replacements_.replace(load, function_.constant(function_[load].type, *bits));
    changed_ = true;
  }

  bool visit_store(ir::Instruction& store) {
    const Cell cell(function_, store);
    if (is_untouched(cell)) {
      if (stores_zero(store)) {
        changed_ = true;
        return false;
      }
      changed_ |= std::exchange(store.opcode, Opcode::Initialize) == Opcode::Store;
    }
    touch(cell);
    return true;
  }

  static bool is_fixed(const Cell& cell) { return cell.lies_within(0, kTrackedBytes); }
  static Bytes bytes_of(const Cell& cell) {
    return Bytes((uint64_t{1} << cell.size) - 1) << cell.offset;
  }

  bool is_untouched(const Cell& cell) {
    const NewObject* entry = find(objects_, cell.base);
    if (entry == nullptr) return false;
    if (!is_fixed(cell)) return !entry->touched_regions.may_contain(cell.region);
    return cell.offset >= kHeaderSize && !entry->indexed_regions.may_contain(cell.region) &&
           (entry->touched & bytes_of(cell)).none();
  }

  void touch(const Cell& cell) {
    NewObject* entry = find(objects_, cell.base);
    if (entry == nullptr) return;
    entry->touched_regions.add(cell.region);
    if (is_fixed(cell)) {
      entry->touched |= bytes_of(cell);
    } else {
      entry->indexed_regions.add(cell.region);
    }
  }

  const ir::Module& module_;
  ir::Function& function_;
  ControlFlow flow_;
  // For each object, the blocks within loops that use it and may not keep it new, by their
  // positions in the loop forest's order.
  std::unordered_map<Value, std::vector<uint32_t>> disturbances_;
  IdVector<Block, std::optional<NewObjects>> entries_;
  NewObjects objects_;
  ir::Replacements replacements_;
  bool changed_ = false;
};

}  // namespace

bool initialize_objects(const ir::Module& module, ir::Function& function) {
  return allocates_directly(function) && ObjectInitialization(module, function).run();
}

}  // namespace codegen::opt
