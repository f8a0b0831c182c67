// Giving each member of a web its own fields copies the object along every edge. That cannot be
// told from sharing it if the object never changes once it has been passed on, or if every edge
// moves it, leaving no other name for it alive. An object that is moved may also escape, at the
// last use of its name; that pays when it is outside the loop that makes the objects.
#include "codegen/opt/memory/object_webs.hpp"

#include <algorithm>
#include <cstdint>
#include <unordered_set>
#include <utility>

#include "codegen/graph/disjoint_sets.hpp"
#include "codegen/opt/analysis/control_flow.hpp"
#include "codegen/opt/analysis/liveness.hpp"
#include "codegen/opt/memory/known_content.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

constexpr size_t kMaxFields = 64;
constexpr size_t kMaxFieldsOnEdges = 16;

// The Ref that a Compare tests against null, if it does.
Value tested_for_null(const ir::Function& function, const ir::Instruction& test) {
  if (test.opcode != Opcode::Compare) return {};
  if (function.constant_bits(test.operands[1])) return test.operands[0];
  return function.constant_bits(test.operands[0]) ? test.operands[1] : Value();
}

class WebFinder {
 public:
  explicit WebFinder(const ir::Function& function)
      : function_(function), homes_(function.values.size()), sets_(function.values.size()) {}

  std::vector<ObjectWeb> run() {
    connect_members();
    for (const Block block : function_.blocks.ids()) scan(block);
    for (Candidate& web : candidates_) web.is_rejected |= !is_promising(web);
    if (std::ranges::any_of(candidates_, &Candidate::needs_moves)) check_moves_and_escapes();

    std::vector<ObjectWeb> webs;
    for (Candidate& web : candidates_) {
      if (!web.is_rejected) webs.push_back(std::move(web));
    }
    return webs;
  }

 private:
  using WebId = Id<struct WebTag>;

  struct Candidate : ObjectWeb {
    std::vector<Block> allocating_blocks;
    std::vector<Block> escaping_blocks;
    bool is_rejected = false;
    bool has_parameter = false;
    bool is_read = false;
    bool is_mutated = false;        // Perhaps after it has been passed on.
    bool has_stray_access = false;  // One that names no fixed field.

    bool escapes() const { return !escaping_blocks.empty(); }
    bool needs_moves() const { return !is_rejected && has_parameter && (is_mutated || escapes()); }
  };

  void connect_members() {
    std::vector<Value> members;
    const auto admit = [&](Value value, Block block) {
      homes_[value] = block;
      members.push_back(value);
    };
    for (const Block block : function_.blocks.ids()) {
      for (const Value parameter : function_[block].parameters) {
        if (block != ir::kEntryBlock && function_[parameter].type == ir::Type::Ref) {
          admit(parameter, block);
        }
      }
      for (const Value value : function_[block].instructions) {
        if (is_small_allocation(function_, function_[value])) admit(value, block);
      }
    }
    for (const ir::BasicBlock& block : function_.blocks) {
      for_each_binding(function_, block, [&](Value parameter, Value argument) {
        if (homes_[argument]) sets_.merge_into(parameter, argument);
      });
    }
    web_of_set_.resize(function_.values.size());
    for (const Value member : members) {
      WebId& web = web_of_set_[sets_.find(member)];
      if (!web) web = candidates_.add({});
      add_member(candidates_[web], member);
    }
  }

  void add_member(Candidate& web, Value member) {
    web.members.push_back(member);
    const ir::Instruction& definition = function_[member];
    if (definition.opcode == Opcode::Parameter) {
      web.has_parameter = true;
      return;
    }
    web.is_rejected |= !web.add_allocation(function_, definition);
    web.allocating_blocks.push_back(homes_[member]);
  }

  Candidate* web_of(Value value) {
    return homes_[value] ? &candidates_[web_of_set_[sets_.find(value)]] : nullptr;
  }

  void scan(Block block) {
    for (const Value value : function_[block].instructions) {
      const ir::Instruction& user = function_[value];
      for (size_t i = 0; i < user.operands.size(); ++i) {
        Candidate* web = web_of(user.operands[i]);
        if (web == nullptr || web->is_rejected) continue;
        const ObjectUse use = classify_use(function_, user, i);
        if (use == ObjectUse::Access) note_access(*web, user, block);
        if (use == ObjectUse::Escape) web->escaping_blocks.push_back(block);
      }
    }
    for_each_binding(function_, function_[block], [&](Value parameter, Value argument) {
      Candidate* web = web_of(parameter);
      if (web == nullptr || homes_[argument]) return;
      const bool is_null = function_.constant_bits(argument).has_value();
      web->may_be_null |= is_null;
      web->is_rejected |= !is_null;
    });
  }

  void note_access(Candidate& web, const ir::Instruction& access, Block block) {
    if (read_header(function_, access, web.header)) return;
    const Cell cell(function_, access);
    if (access.opcode == Opcode::Load) {
      web.is_read = true;
    } else {
      web.is_mutated |=
          function_[cell.base].opcode != Opcode::Allocate || homes_[cell.base] != block;
    }
    if (cell.lies_within(kHeaderSize, web.size)) {
      web.is_rejected |= !web.add_field(function_, access) || web.fields.size() > kMaxFields;
    } else {
      web.has_stray_access = true;
    }
  }

  static bool is_promising(const Candidate& web) {
    if (web.allocating_blocks.empty()) return false;
    if (web.has_stray_access && (web.is_read || web.escapes())) return false;
    if (web.escapes() && (!web.has_parameter || web.may_be_null)) return false;
    return !web.has_parameter || web.fields.size() <= kMaxFieldsOnEdges;
  }

  void check_moves_and_escapes() {
    IdVector<Value, Value> tracked(function_.values.size());
    const ControlFlow flow(function_);
    const auto deepest = [&](const std::vector<Block>& blocks) {
      uint32_t depth = 0;
      for (const Block block : blocks) depth = std::max(depth, flow.loops.depth(block));
      return depth;
    };
    for (Candidate& web : candidates_) {
      if (!web.needs_moves()) continue;
      web.is_rejected =
          web.escapes() && deepest(web.escaping_blocks) >= deepest(web.allocating_blocks);
      for (const Value member : web.members) tracked[member] = member;
    }
    const Liveness liveness(function_, tracked);
    for (const Block block : function_.blocks.ids()) {
      check_moves(block, liveness);
      check_escapes(block, liveness);
    }
  }

  void check_moves(Block block, const Liveness& liveness) {
    for (const ir::Edge& edge : function_[block].successors) {
      std::unordered_set<Value> passed;
      for (const Value argument : edge.arguments) {
        Candidate* web = web_of(argument);
        if (web == nullptr || !web->needs_moves()) continue;
        web->is_rejected =
            !passed.insert(argument).second || liveness.is_live_in(edge.target, argument);
      }
    }
  }

  // Backwards, so that `used_later` is right for each use.
  void check_escapes(Block block, const Liveness& liveness) {
    std::unordered_set<Value> used_later;
    for_each_binding(function_, function_[block],
                     [&](Value, Value argument) { used_later.insert(argument); });
    const std::vector<Value>& instructions = function_[block].instructions;
    for (size_t position = instructions.size(); position-- > 0;) {
      const ir::Instruction& user = function_[instructions[position]];
      for (size_t i = 0; i < user.operands.size(); ++i) {
        const Value object = user.operands[i];
        Candidate* web = web_of(object);
        if (web == nullptr || !web->needs_moves()) continue;
        const bool is_last =
            used_later.insert(object).second && !liveness.is_live_out(block, object);
        web->is_rejected = !is_last && classify_use(function_, user, i) == ObjectUse::Escape;
      }
    }
  }

  const ir::Function& function_;
  IdVector<Value, Block> homes_;  // Of the members of candidates.
  graph::DisjointSets<Value> sets_;
  IdVector<Value, WebId> web_of_set_;
  IdVector<WebId, Candidate> candidates_;
};

}  // namespace

ObjectUse classify_use(const ir::Function& function, const ir::Instruction& user, size_t operand) {
  const Value object = user.operands[operand];
  if (is_access(user.opcode) && operand == 0) return ObjectUse::Access;
  if (tested_for_null(function, user) == object) return ObjectUse::NullTest;
  if (user.opcode == Opcode::Guard) {
    const ir::Instruction& test = function[user.operands[0]];
    if (tested_for_null(function, test) == object && test.condition == ir::Condition::NotEqual) {
      return ObjectUse::NullTrap;
    }
  }
  return ObjectUse::Escape;
}

std::vector<ObjectWeb> find_object_webs(const ir::Function& function) {
  return WebFinder(function).run();
}

}  // namespace codegen::opt
