// If nothing but the caller can ever see the object that a function returns, a copy will do as
// well. So the function returns the object's fields and each caller builds the copy; then
// dissolve_objects removes the original, and usually the copy. Callees are done before callers.
#include <algorithm>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "codegen/ir/call_graph.hpp"
#include "codegen/ir/edges.hpp"
#include "codegen/ir/replacements.hpp"
#include "codegen/opt/memory/memory_passes.hpp"
#include "codegen/opt/memory/object_webs.hpp"

namespace codegen::opt {
namespace {

using ir::FunctionId;
using ir::Opcode;
using ir::Value;
using ResultShapes = IdVector<FunctionId, std::optional<ObjectShape>>;

// The function whose result this is, if any.
FunctionId producer_of(const ir::Function& function, Value value) {
  const ir::Instruction& result = function[value];
  return result.opcode == Opcode::Result ? function[result.operands[0]].callee() : FunctionId();
}

// Copying would only move the allocation of a result that goes straight into the heap.
IdVector<FunctionId, bool> find_stored_results(const ir::Module& module) {
  IdVector<FunctionId, bool> is_stored(module.functions.size());
  for (const ir::Function& function : module.functions) {
    for (const ir::BasicBlock& block : function.blocks) {
      for (const Value value : block.instructions) {
        if (!is_store(function[value].opcode)) continue;
        if (const FunctionId producer = producer_of(function, function[value].operands[2])) {
          is_stored[producer] = true;
        }
      }
    }
  }
  return is_stored;
}

// The names of the object that a function returns are the values that may flow into a Return.
class ReturnedObject {
 public:
  ReturnedObject(const ir::Function& function, FunctionId self)
      : function_(function), self_(self), is_name_(function.values.size()) {}

  std::optional<ObjectShape> private_shape() {
    const auto is_private_in = [&](const ir::BasicBlock& block) { return stays_private(block); };
    if (!find_names() || !std::ranges::all_of(function_.blocks, is_private_in)) return std::nullopt;
    return shape_;
  }

 private:
  // Works back from the returns. Fails unless the object is always new.
  bool find_names() {
    std::vector<Value> pending;
    std::unordered_map<Value, std::vector<Value>> arguments;
    for (const ir::BasicBlock& block : function_.blocks) {
      const ir::Instruction& terminator = function_[block.terminator()];
      if (terminator.opcode == Opcode::Return) pending.push_back(terminator.operands[0]);
      for_each_binding(function_, block, [&](Value parameter, Value argument) {
        if (function_[parameter].type == ir::Type::Ref) arguments[parameter].push_back(argument);
      });
    }
    while (!pending.empty()) {
      const Value name = pending.back();
      pending.pop_back();
      if (is_name_[name]) continue;
      is_name_[name] = true;
      if (const auto sources = arguments.find(name); sources != arguments.end()) {
        pending.insert(pending.end(), sources->second.begin(), sources->second.end());
      } else if (producer_of(function_, name) != self_ &&
                 !shape_.add_allocation(function_, function_[name])) {
        return false;
      }
    }
    return shape_.size != 0;
  }

  bool stays_private(const ir::BasicBlock& block) {
    bool is_private = true;
    for_each_binding(function_, block, [&](Value parameter, Value argument) {
      is_private &= !is_name_[argument] || is_name_[parameter];
    });
    for (const Value value : block.instructions) {
      const ir::Instruction& user = function_[value];
      for (size_t i = 0; is_private && i < user.operands.size(); ++i) {
        if (!is_name_[user.operands[i]] || user.opcode == Opcode::Return) continue;
        const ObjectUse use = classify_use(function_, user, i);
        is_private = use == ObjectUse::Access ? shape_.add_field(function_, user) &&
                                                    shape_.fields.size() <= ir::kMaxResults
                                              : use != ObjectUse::Escape;
      }
    }
    return is_private;
  }

  const ir::Function& function_;
  FunctionId self_;
  IdVector<Value, bool> is_name_;
  ObjectShape shape_;
};

void return_fields(ir::Function& function, const ObjectShape& shape) {
  function.signature.results = shape.field_types();
  for (const ir::Block block : function.blocks.ids()) {
    if (!ir::ends_in(function, block, Opcode::Return)) continue;
    const Value object = function[function[block].terminator()].operands[0];
    ir::Builder builder = ir::reopen(function, block);
    builder.return_values(shape.load_fields(builder, object));
  }
}

// Builds an object from the results of each call for whose callee `shape_of` gives a shape.
template <typename ShapeOf>
void rebuild_results(ir::Function& function, ShapeOf shape_of) {
  ir::Replacements replacements;
  for (const ir::Block block : function.blocks.ids()) {
    ir::Builder builder(function, block);
    Value copy;  // From a rebuilt call until its last Result.
    for (const Value value : std::exchange(function[block].instructions, {})) {
      const ir::Instruction& instruction = function[value];
      if (instruction.opcode == Opcode::Result && copy) {
        replacements.replace(value, copy);
        continue;
      }
      copy = Value();
      const std::optional<ObjectShape> shape =
          instruction.opcode == Opcode::Call ? shape_of(instruction.callee()) : std::nullopt;
      if (!shape) {
        function[block].instructions.push_back(value);
        continue;
      }
      builder.set_location(instruction.location);
      copy = shape->build(
          builder, builder.call(instruction.callee(), shape->field_types(), instruction.operands));
    }
  }
  replacements.apply(function);
}

}  // namespace

bool unbox_results(ir::Module& module) {
  const ir::CallGraph calls(module);
  const IdVector<FunctionId, bool> is_stored = find_stored_results(module);
  ResultShapes shapes(module.functions.size());
  bool changed = false;
  for (const FunctionId id : calls.bottom_up()) {
    ir::Function& function = module.functions[id];
    if (!function.has_body()) continue;
    if (changed) rebuild_results(function, [&](FunctionId callee) { return shapes[callee]; });

    const bool recurses_indirectly = std::ranges::any_of(calls.callees(id), [&](FunctionId callee) {
      return callee != id && calls.component(callee) == calls.component(id);
    });
    if (function.linkage != ir::Linkage::Internal || is_stored[id] || recurses_indirectly ||
        function.signature.results != std::vector{ir::Type::Ref}) {
      continue;
    }
    const std::optional<ObjectShape> shape = ReturnedObject(function, id).private_shape();
    if (!shape) continue;
    shapes[id] = shape;
    return_fields(function, *shape);
    rebuild_results(function,
                    [&](FunctionId callee) { return callee == id ? shape : std::nullopt; });
    changed = true;
  }
  return changed;
}

}  // namespace codegen::opt
