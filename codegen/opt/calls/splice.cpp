// A block is cut at each chosen call. It jumps to a copy of the body, whose returns jump to a new
// block that takes the results as parameters and holds the rest of the instructions.
#include "codegen/opt/calls/splice.hpp"

#include <unordered_map>
#include <utility>
#include <vector>

#include "codegen/ir/clone.hpp"
#include "codegen/ir/edges.hpp"
#include "codegen/ir/replacements.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::LocationId;
using ir::Opcode;
using ir::Value;

constexpr size_t kCallSize = 2;  // Without its arguments.
constexpr size_t kAllocationSize = 5;

// Gives the locations of inlined code one more link, to the call.
class InlinedLocations {
 public:
  InlinedLocations(ir::Module& module, LocationId call) : module_(module), call_(call) {}

  // A chain is no longer than inlining is deep, which is bounded.
  LocationId of(LocationId original) {
    if (!original || !call_) return original ? original : call_;
    if (const auto found = copies_.find(original); found != copies_.end()) return found->second;
    ir::Location copy = module_.locations[original];
    copy.inlined_at = of(copy.inlined_at);
    return copies_[original] = module_.locations.add(copy);
  }

 private:
  ir::Module& module_;
  LocationId call_;
  std::unordered_map<LocationId, LocationId> copies_;
};

// Ends the block with a copy of the body, and returns the block that receives its results.
Block splice_one(ir::Module& module, ir::Function& caller, Block block, Value call,
                 const ir::Function& body) {
  std::vector<Block> originals;
  for (const Block original : body.blocks.ids()) originals.push_back(original);
  ir::Cloner cloner(body, caller);
  cloner.copy_blocks(originals);

  const Block rest = caller.add_block();
  caller[rest].is_cold = caller[block].is_cold;
  for (const ir::Type type : body.signature.results) caller.add_parameter(rest, type);

  InlinedLocations locations(module, caller[call].location);
  for (const Block original : originals) {
    const Block copy = cloner.copy_of(original);
    caller[copy].is_cold |= caller[block].is_cold;
    for (const Value value : caller[copy].instructions) {
      caller[value].location = locations.of(caller[value].location);
    }
    if (ends_in(caller, copy, Opcode::Return)) {
      ir::Edge onward{rest, caller[caller[copy].terminator()].operands};
      reopen(caller, copy).jump(std::move(onward));
    }
  }
  ir::Builder builder(caller, block);
  builder.set_location(caller[call].location);
  builder.jump({cloner.copy_of(ir::kEntryBlock), caller[call].operands});
  return rest;
}

}  // namespace

size_t code_size(const ir::Function& function, const ir::BasicBlock& block) {
  size_t size = 0;
  for (const Value value : block.instructions) {
    switch (function[value].opcode) {
      case Opcode::Call: size += kCallSize + function[value].operands.size(); break;
      case Opcode::Allocate: size += kAllocationSize; break;
      case Opcode::Switch: size += block.successors.size(); break;
      case Opcode::Jump:
      case Opcode::Result: break;
      default: ++size;
    }
  }
  return size;
}

size_t code_size(const ir::Function& function) {
  size_t size = 0;
  for (const ir::BasicBlock& block : function.blocks) size += code_size(function, block);
  return size;
}

bool splice_bodies(ir::Module& module, ir::Function& caller, const ChooseBody& choose) {
  ir::Replacements replacements;
  bool changed = false;
  for (Block block : caller.blocks.ids()) {
    const std::vector<Value> instructions = std::exchange(caller[block].instructions, {});
    std::vector<ir::Edge> successors = std::exchange(caller[block].successors, {});
    Value inlined_call;
    for (const Value value : instructions) {
      const Opcode opcode = caller[value].opcode;
      if (opcode == Opcode::Result && caller[value].operands[0] == inlined_call) {
        replacements.replace(value, caller[block].parameters[caller[value].immediate]);
      } else if (const ir::Function* body = opcode == Opcode::Call ? choose(value) : nullptr) {
        block = splice_one(module, caller, block, value, *body);
        inlined_call = value;
        changed = true;
      } else {
        caller[block].instructions.push_back(value);
      }
    }
    caller[block].successors = std::move(successors);
  }
  replacements.apply(caller);
  if (changed) ir::remove_unreachable_blocks(caller);
  return changed;
}

}  // namespace codegen::opt
