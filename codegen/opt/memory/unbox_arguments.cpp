// If a function only reads an object, and nothing changes it during the call, a copy will do as
// well. Where every caller passes an object that it has allocated, the callers load the fields and
// the function builds the copy; then dissolve_objects removes the copy, and usually the original.
#include <algorithm>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "codegen/ir/replacements.hpp"
#include "codegen/ir/rewrite.hpp"
#include "codegen/opt/memory/memory_passes.hpp"
#include "codegen/opt/memory/object_webs.hpp"

namespace codegen::opt {
namespace {

using ir::FunctionId;
using ir::Opcode;
using ir::Value;
// By parameter; empty for a function that is never called.
using ArgumentShapes = std::vector<std::optional<ObjectShape>>;

constexpr size_t kMaxFieldsPassed = 4;

void note_arguments(const ir::Function& caller, const ir::Instruction& call,
                    ArgumentShapes& shapes) {
  shapes.resize(call.arguments().size(), ObjectShape());
  for (size_t i = 0; i < shapes.size(); ++i) {
    std::optional<ObjectShape>& shape = shapes[i];
    if (call.opcode == Opcode::Guard) shape.reset();
    if (shape && !shape->add_allocation(caller, caller[call.operands[i]])) shape.reset();
  }
}

IdVector<FunctionId, ArgumentShapes> find_allocated_arguments(const ir::Module& module) {
  IdVector<FunctionId, ArgumentShapes> shapes(module.functions.size());
  for (const ir::Function& caller : module.functions) {
    for (const ir::BasicBlock& block : caller.blocks) {
      for (const Value value : block.instructions) {
        const ir::Instruction& call = caller[value];
        if (call.has_callee() && module.functions[call.callee()].linkage == ir::Linkage::Internal) {
          note_arguments(caller, call, shapes[call.callee()]);
        }
      }
    }
  }
  return shapes;
}

// Adds the fields that the function reads, and drops the parameters that it uses in other ways.
void keep_read_only(const ir::Function& function, const RegionSet& written,
                    ArgumentShapes& shapes) {
  std::unordered_map<Value, std::optional<ObjectShape>*> candidates;
  for (size_t i = 0; i < shapes.size(); ++i) {
    if (shapes[i]) candidates[function[ir::kEntryBlock].parameters[i]] = &shapes[i];
  }
  if (candidates.empty()) return;
  const auto check = [&](Value used, auto is_harmless) {
    const auto candidate = candidates.find(used);
    if (candidate == candidates.end()) return;
    std::optional<ObjectShape>& shape = *candidate->second;
    if (shape && !is_harmless(*shape)) shape.reset();
  };
  for (const ir::BasicBlock& block : function.blocks) {
    for_each_binding(function, block, [&](Value, Value argument) {
      check(argument, [](const ObjectShape&) { return false; });
    });
    for (const Value value : block.instructions) {
      const ir::Instruction& user = function[value];
      for (size_t i = 0; i < user.operands.size(); ++i) {
        check(user.operands[i], [&](ObjectShape& shape) {
          const ObjectUse use = classify_use(function, user, i);
          if (use != ObjectUse::Access) return use != ObjectUse::Escape;
          return !written.may_contain(user.region()) && shape.add_field(function, user) &&
                 shape.fields.size() <= kMaxFieldsPassed;
        });
      }
    }
  }
}

void receive_fields(ir::Function& function, const ArgumentShapes& shapes) {
  const std::vector<Value> parameters = std::exchange(function[ir::kEntryBlock].parameters, {});
  const std::vector<Value> body = std::exchange(function[ir::kEntryBlock].instructions, {});
  ir::Builder builder(function, ir::kEntryBlock);
  builder.set_location(function.location);
  ir::Replacements copies;
  for (size_t i = 0; i < parameters.size(); ++i) {
    const std::optional<ObjectShape>& shape = shapes[i];
    if (!shape) {
      function[ir::kEntryBlock].parameters.push_back(parameters[i]);
      continue;
    }
    std::vector<Value> contents;
    for (const ir::Type type : shape->field_types()) {
      contents.push_back(function.add_parameter(ir::kEntryBlock, type));
    }
    copies.replace(parameters[i], shape->build(builder, contents));
  }
  ir::BasicBlock& entry = function[ir::kEntryBlock];
  entry.instructions.insert(entry.instructions.end(), body.begin(), body.end());
  function.signature.parameters.clear();
  for (const Value parameter : entry.parameters) {
    function.signature.parameters.push_back(function[parameter].type);
  }
  copies.apply(function);
}

void pass_fields(ir::Builder& builder, Value call, const ArgumentShapes& shapes) {
  ir::Function& function = builder.function();
  const std::vector<Value> arguments = std::exchange(function[call].operands, {});
  for (size_t i = 0; i < arguments.size(); ++i) {
    const std::optional<ObjectShape>& shape = shapes[i];
    for (const Value part :
         shape ? shape->load_fields(builder, arguments[i]) : std::vector{arguments[i]}) {
      function[call].operands.push_back(part);
    }
  }
}

}  // namespace

bool unbox_arguments(ir::Module& module) {
  const ModuleEffects effects(module);
  IdVector<FunctionId, ArgumentShapes> shapes = find_allocated_arguments(module);
  bool changed = false;
  for (const FunctionId id : shapes.ids()) {
    keep_read_only(module.functions[id], effects.of(id).writes, shapes[id]);
    if (std::ranges::none_of(shapes[id], [](const auto& shape) { return shape.has_value(); })) {
      shapes[id].clear();
      continue;
    }
    receive_fields(module.functions[id], shapes[id]);
    changed = true;
  }
  if (!changed) return false;

  const auto unbox = [&](ir::Builder& builder, Value value) {
    const ir::Instruction& call = builder.function()[value];
    if (call.opcode != Opcode::Call || shapes[call.callee()].empty()) return Value();
    pass_fields(builder, value, shapes[call.callee()]);
    return value;
  };
  for (ir::Function& function : module.functions) ir::rewrite_instructions(function, unbox);
  return true;
}

}  // namespace codegen::opt
