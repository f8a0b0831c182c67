// Scalar replacement. Each member of an object web gets a variable for each field, and for whether
// it is null; a block parameter becomes one parameter for each. An object that was only held by a
// dissolved one is found in the next round.
#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "codegen/graph/costly_variables.hpp"
#include "codegen/ir/builder.hpp"
#include "codegen/ir/variables.hpp"
#include "codegen/opt/memory/known_content.hpp"
#include "codegen/opt/memory/memory_passes.hpp"
#include "codegen/opt/memory/object_webs.hpp"

namespace codegen::opt {
namespace {

using ir::Block;
using ir::Opcode;
using ir::Value;

constexpr int kMaxNesting = 6;  // Of objects within objects, each level of which takes a round.

class ObjectDissolution {
 public:
  ObjectDissolution(ir::Function& function, const std::vector<ObjectWeb>& webs)
      : function_(function), builder_(function), members_(function.values.size()) {
    size_t variables = 0;
    for (const ObjectWeb& web : webs) {
      for (const Value member : web.members) {
        members_[member] = {&web, variables};
        variables += part_count(web);
      }
    }
  }

  void run() {
    for (const Block block : function_.blocks.ids()) rewrite(block);
    for (const Block block : function_.blocks.ids()) drop_parameters(block);
    replacements_.apply(function_);
    ir::promote_variables(function_);
  }

 private:
  struct Member {
    const ObjectWeb* web = nullptr;
    size_t first_variable = 0;
  };

  // The parts are the fields, and then a truth value if the object may be null.
  static size_t part_count(const ObjectWeb& web) {
    return web.fields.size() + (web.may_be_null ? 1 : 0);
  }
  static ir::Type part_type(const ObjectWeb& web, size_t part) {
    return part < web.fields.size() ? web.fields[part].type : ir::Type::Int;
  }
  const ObjectWeb* web_of(Value value) const {
    return members_.contains(value) ? members_[value].web : nullptr;
  }
  Value get(Value object, size_t part) {
    return builder_.get(ir::Variable(members_[object].first_variable + part),
                        part_type(*web_of(object), part));
  }
  void set(Value object, size_t part, Value value) {
    builder_.set(ir::Variable(members_[object].first_variable + part), value);
  }

  void rewrite(Block block) {
    builder_.move_to(block);
    const std::vector<Value> instructions = std::exchange(function_[block].instructions, {});
    for (const Value parameter : std::vector(function_[block].parameters)) {
      const ObjectWeb* web = web_of(parameter);
      for (size_t part = 0; web != nullptr && part < part_count(*web); ++part) {
        set(parameter, part, function_.add_parameter(block, part_type(*web, part)));
      }
    }
    for (const Value value : instructions) {
      builder_.set_location(function_[value].location);
      if (value == instructions.back()) {
        for (ir::Edge& edge : function_[block].successors) rewrite_arguments(edge);
      }
      if (rewrite_instruction(value)) function_[block].instructions.push_back(value);
    }
  }

  void rewrite_arguments(ir::Edge& edge) {
    std::vector<Value> kept;
    std::vector<Value> parts;
    for (size_t i = 0; i < edge.arguments.size(); ++i) {
      const Value argument = edge.arguments[i];
      const ObjectWeb* web = web_of(function_[edge.target].parameters[i]);
      if (web == nullptr) kept.push_back(argument);
      for (size_t part = 0; web != nullptr && part < part_count(*web); ++part) {
        parts.push_back(web_of(argument) ? get(argument, part)
                                         : builder_.zero(part_type(*web, part)));
      }
    }
    kept.insert(kept.end(), parts.begin(), parts.end());
    edge.arguments = std::move(kept);
  }

  void drop_parameters(Block block) {
    std::erase_if(function_[block].parameters, [&](Value value) { return web_of(value); });
  }

  // Returns whether the instruction stays in its block.
  bool rewrite_instruction(Value value) {
    if (const ObjectWeb* web = web_of(value)) {
      for (size_t part = 0; part < part_count(*web); ++part) {
        const bool is_field = part < web->fields.size();
        set(value, part, function_.constant(part_type(*web, part), is_field ? 0 : 1));
      }
      return false;
    }
    // Backwards, so that what a store stores is ready before its base is looked at.
    for (size_t i = function_[value].operands.size(); i-- > 0;) {
      const Value object = function_[value].operands[i];
      if (web_of(object) == nullptr) continue;
      Value substitute;
      switch (classify_use(function_, function_[value], i)) {
        case ObjectUse::Access: return rewrite_access(value, object);
        case ObjectUse::NullTest: return rewrite_null_test(value, object);
        case ObjectUse::NullTrap: substitute = builder_.zero(ir::Type::Ref); break;
        case ObjectUse::Escape: substitute = materialize(object); break;
      }
      function_[value].operands[i] = substitute;
    }
    return true;
  }

  bool rewrite_access(Value access, Value object) {
    const ObjectWeb& web = *web_of(object);
    if (const std::optional<int64_t> bits = read_header(function_, function_[access], web.header)) {
      replacements_.replace(access, function_.integer(*bits));
      return false;
    }
    const Cell cell(function_, function_[access]);
    if (!cell.lies_within(kHeaderSize, web.size)) return false;  // Nothing reads this object.
    const auto field = std::ranges::find(web.fields, cell.offset, &ObjectWeb::Field::offset);
    const size_t part = field - web.fields.begin();
    if (function_[access].opcode == Opcode::Load) {
      forward_content(function_, access, get(object, part), replacements_);
      return true;
    }
    Value stored = function_[access].operands[2];
    if (builder_.type_of(stored) != field->type) {
      stored = builder_.convert(Opcode::Bitcast, field->type, stored);
    }
    set(object, part, stored);
    return false;
  }

  bool rewrite_null_test(Value test, Value object) {
    const ObjectWeb& web = *web_of(object);
    const ir::Condition condition = function_[test].condition;
    const Value outcome = web.may_be_null
                              ? builder_.compare(condition, get(object, web.fields.size()), 0)
                              : builder_.integer(condition == ir::Condition::NotEqual ? 1 : 0);
    replacements_.replace(test, outcome);
    return false;
  }

  Value materialize(Value object) {
    const ObjectWeb& web = *web_of(object);
    std::vector<Value> contents;
    contents.reserve(web.fields.size());
    for (size_t part = 0; part < web.fields.size(); ++part) contents.push_back(get(object, part));
    return web.build(builder_, contents);
  }

  ir::Function& function_;
  ir::Builder builder_;
  IdVector<Value, Member> members_;
  ir::Replacements replacements_;
};

// Where each web is written and read, as if it were one variable.
std::vector<graph::VariableBlocks> find_accesses(const ir::Function& function,
                                                 const std::vector<ObjectWeb>& webs) {
  std::vector<graph::VariableBlocks> accesses(webs.size());
  IdVector<Value, graph::VariableBlocks*> accesses_of(function.values.size());
  for (size_t web = 0; web < webs.size(); ++web) {
    for (const Value member : webs[web].members) accesses_of[member] = &accesses[web];
  }
  for (const Block block : function.blocks.ids()) {
    for (const Value value : function[block].instructions) {
      if (accesses_of[value] != nullptr) accesses_of[value]->write(block);
      for (const Value operand : function[value].operands) {
        if (accesses_of[operand] == nullptr) continue;
        if (is_store(function[value].opcode)) {
          accesses_of[operand]->write(block);
        } else {
          accesses_of[operand]->read(block);
        }
      }
    }
  }
  return accesses;
}

// Leaves in memory the objects whose fields would need too many block parameters.
std::vector<ObjectWeb> affordable_webs(const ir::Function& function, std::vector<ObjectWeb> webs) {
  const graph::Digraph control_flow = function.control_flow();
  if (!may_have_costly_variables(webs.size(), control_flow)) return webs;
  const std::vector<graph::VariableBlocks> accesses = find_accesses(function, webs);
  const std::vector<bool> is_costly =
      find_costly_variables(accesses, control_flow, graph::DominatorTree(control_flow));
  std::vector<ObjectWeb> affordable;
  for (size_t web = 0; web < webs.size(); ++web) {
    if (!is_costly[web]) affordable.push_back(std::move(webs[web]));
  }
  return affordable;
}

}  // namespace

bool dissolve_objects(ir::Function& function) {
  int rounds = 0;
  for (; rounds < kMaxNesting && allocates_directly(function); ++rounds) {
    const std::vector<ObjectWeb> webs = affordable_webs(function, find_object_webs(function));
    if (webs.empty()) break;
    ObjectDissolution(function, webs).run();
  }
  return rounds != 0;
}

}  // namespace codegen::opt
