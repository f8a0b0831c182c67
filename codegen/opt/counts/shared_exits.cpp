// A block that defines long-lived Refs opens a scope, which spans all that it dominates. An edge
// out of some scopes goes through a chain of blocks, one for each, that use their Refs for the last
// time. Edges with the same target share the chain, as they would share destructor calls in C++.
#include "codegen/opt/counts/shared_exits.hpp"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <map>
#include <utility>
#include <vector>

#include "codegen/graph/dominator_tree.hpp"
#include "codegen/ir/builder.hpp"
#include "codegen/ir/edges.hpp"
#include "codegen/opt/analysis/liveness.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

constexpr size_t kLongLife = 64;  // In edges passed, from the definition to a use.
constexpr size_t kSampleSize = 64;
constexpr size_t kTolerableReleases = 10'000;
constexpr size_t kTolerableReleasesEach = 16;

// Time is the number of edges that leave the blocks so far, in their order.
std::vector<Value> find_long_lived_refs(const ir::Function& function) {
  constexpr size_t kNever = SIZE_MAX;  // Also for a Ref that has been found.
  std::vector<Value> found;
  IdVector<Value, size_t> old_at(function.values.size(), kNever);
  size_t now = 0;
  for (const Block block : function.blocks.ids()) {
    const auto define = [&](Value value) {
      if (function[value].type == ir::Type::Ref) old_at[value] = now + kLongLife;
    };
    if (block != ir::kEntryBlock) std::ranges::for_each(function[block].parameters, define);
    std::ranges::for_each(function[block].instructions, define);
    now += function[block].successors.size();
    function.for_each_use(block, [&](Value used) {
      if (now < old_at[used]) return;
      old_at[used] = kNever;
      found.push_back(used);
    });
  }
  return found;
}

// Judges by a sample, since counting them all would cost as much as releasing them.
bool die_too_often(const ir::Function& function, const std::vector<Value>& refs) {
  if (refs.empty()) return false;
  const size_t stride = (refs.size() + kSampleSize - 1) / kSampleSize;
  IdVector<Value, Value> sample(function.values.size());
  for (size_t index = 0; index < refs.size(); index += stride) sample[refs[index]] = refs[index];
  const Liveness liveness(function, sample);
  size_t deaths = 0;
  for (const Block block : function.blocks.ids()) {
    for (size_t edge = 0; edge < function[block].successors.size(); ++edge) {
      deaths += liveness.dying_on_edge(block, edge).size();
    }
  }
  return deaths * stride > kTolerableReleases + kTolerableReleasesEach * refs.size();
}

// Leaves one block that ends in this way, a Return or Unreachable, and has the others jump to it.
void merge_ends(ir::Function& function, Opcode end, const std::vector<ir::Type>& operand_types) {
  const Block merged = function.add_block();
  for (const ir::Type type : operand_types) function.add_parameter(merged, type);
  for (const Block block : IdRange<Block>(merged.index())) {
    if (!ends_in(function, block, end)) continue;
    std::vector<Value> operands = function[function[block].terminator()].operands;
    reopen(function, block).jump({merged, std::move(operands)});
  }
  ir::Builder(function, merged)
      .append(
          {.opcode = end, .operands = function[merged].parameters, .location = function.location});
}

class ScopeExits {
 public:
  ScopeExits(ir::Function& function, const std::vector<Value>& refs, StandIns& stand_ins)
      : function_(function),
        stand_ins_(stand_ins),
        dominators_(function.control_flow()),
        refs_(function.blocks.size()),
        scopes_(function.blocks.size()) {
    IdVector<Value, bool> is_scoped(function.values.size());
    for (const Value ref : refs) is_scoped[ref] = true;
    for (const Block block : dominators_.preorder()) {
      for (const auto* defined : {&function[block].parameters, &function[block].instructions}) {
        std::ranges::copy_if(*defined, std::back_inserter(refs_[block]),
                             [&](Value value) -> bool { return is_scoped[value]; });
      }
      scopes_[block] = refs_[block].empty() ? scope_around(block) : block;
    }
  }

  void insert() {
    for (const Block block : dominators_.preorder()) {
      for (size_t edge = 0; edge < function_[block].successors.size(); ++edge) {
        const Block exit = way_out(scopes_[block], function_[block].successors[edge].target);
        function_[block].successors[edge].target = exit;
      }
      if (function_[block].successors.empty()) close_all_scopes(block);
    }
  }

 private:
  // A scope is named by the block that opens it. This gives the innermost at the start of a block.
  Block scope_around(Block block) const {
    const Block dominator = dominators_.immediate_dominator(block);
    return dominator ? scopes_[dominator] : Block();
  }

  // The start of the chain that leads from within the scope to the target.
  Block way_out(Block scope, Block target) {
    std::vector<Block> left;
    Block next = target;
    for (; scope && scope != scope_around(target); scope = scope_around(scope)) {
      if (const auto known = exits_.find({scope, target}); known != exits_.end()) {
        next = known->second;
        break;
      }
      left.push_back(scope);
    }
    for (; !left.empty(); left.pop_back()) {
      next = exits_[{left.back(), target}] = add_exit(left.back(), next);
    }
    return next;
  }

  Block add_exit(Block scope, Block next) {
    const Block exit = function_.add_block();
    function_[exit].is_cold = function_[next].is_cold;
    for (const Value parameter : function_[next].parameters) {
      function_.add_parameter(exit, function_[parameter].type);
    }
    ir::Builder builder(function_, exit);
    builder.set_location(function_[function_[next].terminator()].location);
    close(scope, builder);
    builder.jump({next, function_[exit].parameters});
    return exit;
  }

  void close_all_scopes(Block last) {
    before_terminator(function_, last, [&](ir::Builder& builder) {
      for (Block scope = scopes_[last]; scope; scope = scope_around(scope)) close(scope, builder);
    });
  }

  void close(Block scope, ir::Builder& builder) {
    for (const Value ref : refs_[scope]) stand_ins_.append(builder, ref);
  }

  ir::Function& function_;
  StandIns& stand_ins_;
  graph::DominatorTree dominators_;
  IdVector<Block, std::vector<Value>> refs_;        // The long-lived ones that each block defines.
  IdVector<Block, Block> scopes_;                   // The innermost at the end of each block.
  std::map<std::pair<Block, Block>, Block> exits_;  // By scope and target.
};

}  // namespace

void share_exits(ir::Function& function, StandIns& stand_ins) {
  const std::vector<Value> refs = find_long_lived_refs(function);
  if (!die_too_often(function, refs)) return;
  merge_ends(function, Opcode::Return, function.signature.results);
  merge_ends(function, Opcode::Unreachable, {});
  ir::remove_unreachable_blocks(function);
  ScopeExits(function, refs, stand_ins).insert();
  ir::remove_unreachable_blocks(function);
}

}  // namespace codegen::opt
